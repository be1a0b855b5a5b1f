import { expect, test } from "vitest";
import { checkOut } from "./order";

// It fails on purpose. Click Trace, and follow the wrong field.
test("ships to Oslo for 4", () => {
  const order = { city: "oslo", items: [30, 12] };
  expect(checkOut(order)).toEqual({ ...order, fees: { shipping: 4 }, total: 42 });
});

test("ships to Bergen for nothing", () => {
  expect(checkOut({ city: "bergen", items: [5] }).fees).toEqual({ shipping: 0 });
});
