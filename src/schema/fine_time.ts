// A Date has no digits below the millisecond, so one that was read with some carries them in
// private fields. Those show in no comparison or clone.

/** As a base class, it lets a subclass add its fields to any object. */
class Adopter {
  constructor(object: object) {
    return object;
  }
}

class FineTime extends Adopter {
  readonly #time: number;
  readonly #nanoseconds: number;

  constructor(date: Date, nanoseconds: number) {
    super(date);
    this.#time = date.getTime();
    this.#nanoseconds = nanoseconds;
  }

  static of(date: object, time: number): number {
    return #time in date && date.#time === time ? date.#nanoseconds : 0;
  }
}

export function withNanoseconds(date: Date, nanoseconds: number): Date {
  if (nanoseconds > 0) new FineTime(date, nanoseconds);
  return date;
}

/** Those beyond the Date's `time`, unless that has changed since it was read. */
export function nanosecondsOf(date: Date, time: number): number {
  return FineTime.of(date, time);
}
