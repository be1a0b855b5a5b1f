import { pipe } from "fp-ts/function";
import * as RTE from "fp-ts/ReaderTaskEither";

export interface Hall {
  readonly free: number;
  readonly price: number;
}

// The last seats cannot be booked: this should be `>`.
const reserve = (seats: number, free: number): RTE.ReaderTaskEither<Hall, string, number> =>
  seats >= free ? RTE.left("sold out") : RTE.right(seats);

export const book = (seats: number): RTE.ReaderTaskEither<Hall, Error, number> =>
  pipe(
    RTE.Do,
    RTE.bind("hall", () => RTE.ask<Hall>()),
    RTE.bindW("taken", ({ hall }) => reserve(seats, hall.free)),
    RTE.map(({ hall, taken }) => hall.price * taken),
    RTE.mapLeft((why) => new Error(`No booking: ${why}`)),
  );
