function discount(percent: number, price: number): number {
  return price * (1 - percent / 100);
}

const label = (unit: string) => (amount: number) => `${amount} ${unit}`;

export const sale = label("EUR")(discount(20, 50));
export const weights = [1, 2].map(label("kg"));
