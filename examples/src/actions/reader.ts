interface Shop {
  currency: string;
  taxRate: number;
}

function withTax(shop: Shop, net: number): number {
  return net * (1 + shop.taxRate);
}

function priceTag(shop: Shop, net: number): string {
  const gross = withTax(shop, net);
  return `${gross.toFixed(2)} ${shop.currency}`;
}

export const tag = priceTag({ currency: "EUR", taxRate: 0.2 }, 10);
