import { type Breakpoint, type Checked, Session, type Stop } from "#bindings";
import type { Letter, Order, Report, Types } from "./protocol";

const BATCH_MILLISECONDS = 3;
const LARGEST_BATCH = 2 ** 22;

/** The worker's side of one language. */
export class Machine {
  readonly #session: Session;
  #batch = 1;

  constructor(language: string) {
    this.#session = new Session(language);
  }

  obey({ order, focus }: Letter<Types>): Report<Types> {
    const report = this.#carryOut(order);
    return focus ? { ...report, frame: this.#session.frame(focus) } : report;
  }

  #carryOut(order: Order<Types>): Report<Types> {
    switch (order.kind) {
      case "load":
        this.#batch = 1;
        return reportOf(this.#session.load(order.project, order.isEdit));
      case "check":
        return reportOf(this.#session.check(order.project));
      case "advance":
        return { stop: this.#advance(order.steps, order.milliseconds, order.breakpoints) };
      case "seek":
        this.#session.seek(order.position);
        return {};
      case "back":
        this.#session.seek(this.#session.position() - 1);
        return {};
      case "act":
        return reportOf(this.#session.act(order.action));
      case "look":
        return {};
      case "answer":
        return reportOf(this.#session.answer(order.project, order.request));
    }
  }

  /** A step's cost varies a millionfold, so batches are sized by the clock. */
  #advance(steps: number, milliseconds: number, breakpoints: Breakpoint[]): Stop {
    const deadline = performance.now() + milliseconds;
    let left = steps;
    do {
      const batch = Math.min(this.#batch, left);
      const start = performance.now();
      const stop = this.#session.advance(batch, breakpoints);
      if (stop !== "budget") return stop;
      left -= batch;
      const isQuick = performance.now() - start < BATCH_MILLISECONDS;
      this.#batch = isQuick ? Math.min(batch * 2, LARGEST_BATCH) : Math.ceil(batch / 2);
    } while (left > 0 && performance.now() < deadline);
    return "budget";
  }
}

function reportOf(checked: Checked<unknown>): Report<Types> {
  return "problems" in checked ? checked : { reply: checked.value };
}
