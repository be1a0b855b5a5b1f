export interface User {
  id: number;
  name: string;
}

const users: User[] = [{ id: 1, name: "Ada" }];

export function findUser(id: number): User | undefined {
  if (id <= 0) return undefined;
  return users.find((user) => user.id === id);
}
