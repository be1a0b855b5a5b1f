// Plain functions, with no library. Shipping is in cents by mistake.
export interface Order {
  readonly city: string;
  readonly items: readonly number[];
  readonly fees?: { readonly shipping: number };
  readonly total?: number;
}

function shippingTo(city: string): number {
  if (city === "bergen") return 0;
  return 4 * 100;
}

const withFees = (order: Order): Order => ({ ...order, fees: { shipping: shippingTo(order.city) } });
const withTotal = (order: Order): Order => ({ ...order, total: order.items.reduce((sum, price) => sum + price, 0) });

export const checkOut = (order: Order): Order => withTotal(withFees(order));
