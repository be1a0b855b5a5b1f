export interface Account {
  user: { name: string; address: { city: string; zip: string } };
  stats: { visits: number; lastCity: string };
}

export function move(account: Account, city: string): Account {
  return {
    ...account,
    user: {
      ...account.user,
      address: { ...account.user.address, city },
    },
  };
}

export function visit(account: Account): Account {
  return {
    ...account,
    stats: { ...account.stats, visits: account.stats.visits + 1 },
  };
}

type Settings = { debug?: boolean; retry: { times?: number; delay: number } };

// No lens does the same as this one. Ctrl+. says why.
export function withDefaults(settings: Settings): Settings {
  return { debug: false, ...settings, retry: { times: 3, ...settings.retry } };
}
