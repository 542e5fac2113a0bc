import { compiledModule } from "./module";
import type { FromWorker, Letter, Order, Report, Types } from "./protocol";
import InlineWorker from "./worker?worker&inline";

/** What an order fails with when its worker was stopped on purpose. */
export class Cancelled extends Error {}

const STUCK_MILLISECONDS = 1000;

interface Waiter {
  order: Order<Types>["kind"];
  resolve(report: Report<Types>): void;
  reject(error: Error): void;
}

/** A worker. One that traps or falls silent is discarded, and the next order starts another. */
export class Engine {
  readonly #patienceSeconds: number | undefined;
  #worker: Worker | undefined;
  #waiters: Waiter[] = [];
  #watchdog: number | undefined;
  /** When the worker began on the first waiter's order. */
  #began = 0;

  constructor(patienceSeconds?: number) {
    this.#patienceSeconds = patienceSeconds;
  }

  send<T extends Types>(letter: Letter<T>): Promise<Report<T>> {
    this.#worker ??= this.#start();
    this.#worker.postMessage(letter);
    const answer = new Promise<Report<Types>>((resolve, reject) =>
      this.#waiters.push({ order: letter.order.kind, resolve, reject }),
    );
    if (this.#waiters.length === 1) this.#watch();
    return answer as Promise<Report<T>>;
  }

  get isBusy(): boolean {
    return this.#waiters.length > 0;
  }

  /** Whether it has been at one order for so long that a user would rather not wait. */
  get isStuck(): boolean {
    return this.isBusy && performance.now() - this.#began > STUCK_MILLISECONDS;
  }

  stop(reason: Error = new Cancelled()): void {
    clearTimeout(this.#watchdog);
    this.#worker?.terminate();
    this.#worker = undefined;
    for (const waiter of this.#waiters.splice(0)) waiter.reject(reason);
  }

  #start(): Worker {
    const worker = new InlineWorker();
    worker.onerror = (event) => this.stop(new Error(event.message || "the worker did not start"));
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      if (worker !== this.#worker) return;
      if ("trap" in data) return this.stop(new Error(data.trap));
      clearTimeout(this.#watchdog);
      this.#waiters.shift()?.resolve(data.report);
      if (this.isBusy) this.#watch();
    };
    worker.postMessage(compiledModule());
    return worker;
  }

  #watch(): void {
    this.#began = performance.now();
    const [seconds, order] = [this.#patienceSeconds, this.#waiters[0]?.order];
    // Going back only repeats steps that have run, so it ends however long it takes.
    if (seconds === undefined || order === "seek" || order === "back") return;
    const giveUp = () => this.stop(new Error(`it gave no answer in ${seconds} seconds`));
    this.#watchdog = window.setTimeout(giveUp, seconds * 1000);
  }
}
