function discount(price: number): [number, string[]] {
  return [price * 0.9, ["took 10% off"]];
}

function checkout(price: number): [number, string[]] {
  const [reduced, log] = discount(price);
  return [reduced + 5, [...log, "added shipping"]];
}

export const [total, receipt] = checkout(100);
