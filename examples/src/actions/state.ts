function nextId(prefix: string, counter: number): [string, number] {
  return [`${prefix}-${counter}`, counter + 1];
}

function newOrder(counter: number): [string[], number] {
  const [order, afterOrder] = nextId("order", counter);
  const [invoice, afterInvoice] = nextId("invoice", afterOrder);
  return [[order, invoice], afterInvoice];
}

export const [ids, nextFree] = newOrder(1);
