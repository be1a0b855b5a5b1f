interface Account {
  user: { name: string; address: { city: string } };
}

// 1. Fix: put the cursor on `...account`,
//    press Ctrl+. (Cmd+. on macOS) and
//    pick "Convert to lens update".
// 2. Hover: point at `at` in the result.
export function move(account: Account, city: string): Account {
  return {
    ...account,
    user: {
      ...account.user,
      address: { ...account.user.address, city },
    },
  };
}

function nextId(prefix: string, counter: number): [string, number] {
  return [`${prefix}-${counter}`, counter + 1];
}

// 3. Trace: press Ctrl+. on `newOrder` and
//    pick "Convert to State". Then click
//    Trace above the last line.
function newOrder(counter: number): [string[], number] {
  const [order, afterOrder] = nextId("order", counter);
  const [invoice, afterInvoice] = nextId("invoice", afterOrder);
  return [[order, invoice], afterInvoice];
}

export const [ids, nextFree] = newOrder(1);
