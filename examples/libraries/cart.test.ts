import { configureStore, createSlice, type PayloadAction } from "@reduxjs/toolkit";
import { expect, test } from "vitest";

const cart = createSlice({
  name: "cart",
  initialState: { items: [] as string[], total: 0 },
  reducers: {
    add(state, { payload }: PayloadAction<{ name: string; price: number }>) {
      state.items.push(payload.name);
      state.total += payload.price;
    },
    halve(state) {
      state.total /= 2;
    },
  },
});

test("a voucher halves what is in the cart", () => {
  const store = configureStore({ reducer: cart.reducer });
  store.dispatch(cart.actions.add({ name: "tea", price: 4 }));
  store.dispatch(cart.actions.halve());
  store.dispatch(cart.actions.add({ name: "pot", price: 30 }));
  expect(store.getState().total).toBe(32);
});
