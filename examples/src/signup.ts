export interface Signup {
  name: string;
  email?: string;
  age: number;
}

export function validateSignup(form: Signup): void {
  if (form.name === "") throw new Error("The name is empty.");
  if (!form.email) throw new Error("The address is missing.");
  if (!form.email.includes("@")) throw new Error("The address has no @.");
  if (form.age < 18) throw new RangeError("The age is under 18.");
}

export function submit(form: Signup): string {
  validateSignup(form);
  return `Welcome, ${form.name}`;
}
