import { compiledModule } from "./module";
import type { FromWorker, Letter, Report, Types } from "./protocol";
import InlineWorker from "./worker?worker&inline";

/** What an order fails with when its worker was stopped on purpose. */
export class Cancelled extends Error {}

interface Waiter {
  resolve(report: Report<Types>): void;
  reject(error: Error): void;
}

/** A worker. One that traps or falls silent is discarded, and the next order starts another. */
export class Engine {
  readonly #patienceSeconds: number | undefined;
  #worker: Worker | undefined;
  #waiters: Waiter[] = [];
  #watchdog: number | undefined;

  constructor(patienceSeconds?: number) {
    this.#patienceSeconds = patienceSeconds;
  }

  send<T extends Types>(letter: Letter<T>): Promise<Report<T>> {
    this.#worker ??= this.#start();
    this.#worker.postMessage(letter);
    if (this.#waiters.length === 0) this.#watch();
    const answer = new Promise<Report<Types>>((resolve, reject) =>
      this.#waiters.push({ resolve, reject }),
    );
    return answer as Promise<Report<T>>;
  }

  get isBusy(): boolean {
    return this.#waiters.length > 0;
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
    const seconds = this.#patienceSeconds;
    if (seconds === undefined) return;
    const giveUp = () => this.stop(new Error(`it gave no answer in ${seconds} seconds`));
    this.#watchdog = window.setTimeout(giveUp, seconds * 1000);
  }
}
