import { batch, computed, type Signal, signal } from "@preact/signals";
import type { Breakpoint, Frame, Problem, Project } from "#bindings";
import { Cancelled, type Engine } from "../engine/engine";
import type { Order, Report, Types } from "../engine/protocol";
import { messageOf, warn } from "../ui/notices";

const SLICE_MILLISECONDS = 14;
/** At full speed, longer slices leave less of the time to drawing. */
const LONG_SLICE_MILLISECONDS = 60;

/** The page's side of a machine: its latest frame, and the controls. */
export class Run<T extends Types> {
  readonly frame = signal<Frame<T["view"]> | undefined>(undefined);
  /** Why the project does not load. */
  readonly errors = signal<Problem[]>([]);
  /** The project that the machine was built from. */
  readonly loaded = signal<Project<T["options"]> | undefined>(undefined);
  readonly isPlaying = signal(false);
  readonly isAtBreakpoint = signal(false);
  readonly breakpoints = signal<Breakpoint[]>([]);
  /** Steps a second. */
  readonly speed: Signal<number>;
  readonly focus: Signal<T["focus"]>;
  readonly #unanswered = signal(0);
  /** Whether the frame is behind the orders that have been given. */
  readonly isBehind = computed(() => this.#unanswered.value > 0);
  /** Whether the user's own input made the latest frame. */
  isActed = false;
  readonly #language: string;
  readonly #engine: Engine;
  /** Each spell of playing has a number, so that an old one knows to end. */
  #spell = 0;
  #isLooking = false;
  #lastAnswer: Promise<unknown> | undefined;
  #lastLoad: Order<T> | undefined;
  /** Counts the calls of `forget`. An answer to an order from before one is dropped. */
  #epoch = 0;

  constructor(language: string, engine: Engine, focus: T["focus"], speed: number) {
    this.#language = language;
    this.#engine = engine;
    this.focus = signal(focus);
    this.speed = signal(speed);
  }

  /** Clears all that belongs to one project, so that nothing of it shows in the next. */
  forget(): void {
    this.#epoch += 1;
    this.pause();
    this.isAtBreakpoint.value = false;
    this.breakpoints.value = [];
    this.errors.value = [];
    this.frame.value = undefined;
    this.loaded.value = undefined;
  }

  /** Acts once the frame has caught up. Whatever makes an order out of the frame must do so. */
  async whenCaughtUp<R>(act: () => R | Promise<R>): Promise<R> {
    while (this.isBehind.value) await this.#lastAnswer;
    return act();
  }

  /** Begins a spell of playing at once, and acts when the frame has caught up, unless paused first. */
  async begin(act: () => void | Promise<void>): Promise<void> {
    const spell = ++this.#spell;
    this.isPlaying.value = true;
    await this.whenCaughtUp(() => (spell === this.#spell ? act() : undefined));
  }

  async load(project: Project<T["options"]>, isEdit: boolean): Promise<void> {
    const order = { kind: "load", project, isEdit } as const;
    this.#lastLoad = order;
    await this.#send(order, ({ problems }) => {
      this.errors.value = problems ?? [];
      if (!problems) this.loaded.value = project;
      else if (order === this.#lastLoad) this.pause();
    });
  }

  async check(project: Project<T["options"]>): Promise<void> {
    await this.#send({ kind: "check", project }, ({ problems }) => {
      this.errors.value = problems ?? [];
    });
  }

  /** Runs until it is paused, meets a breakpoint, ends or passes `end`. */
  async play(end = Number.POSITIVE_INFINITY): Promise<void> {
    const spell = ++this.#spell;
    this.isPlaying.value = true;
    // At full speed the very next answer may be another breakpoint, which must show as a change.
    this.isAtBreakpoint.value = false;
    let [owed, before] = [1, performance.now()];
    while (spell === this.#spell) {
      const speed = this.speed.value;
      const isFlatOut = speed === Number.POSITIVE_INFINITY;
      const steps = isFlatOut ? speed : Math.floor(owed);
      const nextFrame = new Promise(requestAnimationFrame);
      if (steps > 0) {
        const slice = isFlatOut ? LONG_SLICE_MILLISECONDS : SLICE_MILLISECONDS;
        const report = await this.#advance(steps, slice, this.breakpoints.value);
        const goesOn = report?.stop === "budget" && (report.frame?.position ?? end) < end;
        if (!goesOn && spell === this.#spell) this.pause();
      }
      await nextFrame;
      // Steps that did not fit, or that fell due while the tab was hidden, are not made up.
      const now = performance.now();
      owed = isFlatOut ? 1 : (owed % 1) + (Math.min(now - before, 250) / 1000) * speed;
      before = now;
    }
  }

  pause(): void {
    this.#spell += 1;
    this.isPlaying.value = false;
  }

  async step(): Promise<void> {
    this.pause();
    await this.#advance(1, SLICE_MILLISECONDS, []);
  }

  async stepBack(): Promise<void> {
    this.pause();
    await this.#send({ kind: "back" });
  }

  async seek(position: number): Promise<void> {
    this.pause();
    await this.#send({ kind: "seek", position });
  }

  /** Like `seek`, but in slices where it can, so that a far goal can be given up with `pause`. */
  goTo(goal: number): Promise<void> {
    const left = () => goal - (this.frame.value?.position ?? goal);
    return this.begin(async () => {
      const spell = this.#spell;
      // Snapshots are sparse far from the present, so a goal nearer the start is run to anew.
      if (left() < 0) await this.#send({ kind: "seek", position: goal < -left() ? 0 : goal });
      while (spell === this.#spell && left() > 0) {
        const report = await this.#advance(left(), LONG_SLICE_MILLISECONDS, []);
        if (report?.stop !== "budget") break;
      }
      if (spell === this.#spell) this.pause();
    });
  }

  /** Gives the machine an input. If it is refused, the user is told why. */
  async act(action: T["action"]): Promise<void> {
    const refusal = (await this.#send({ kind: "act", action }))?.problems?.[0];
    if (refusal) warn(refusal.message);
  }

  /** Changes what the view shows. Changes that come faster than frames are merged. */
  async look(changes: Partial<T["focus"]>): Promise<void> {
    this.focus.value = { ...this.focus.value, ...changes };
    if (this.#isLooking) return;
    this.#isLooking = true;
    for (let seen: unknown; seen !== this.focus.value; ) {
      seen = this.focus.value;
      await this.#send({ kind: "look" });
    }
    this.#isLooking = false;
  }

  #advance(steps: number, milliseconds: number, breakpoints: Breakpoint[]) {
    return this.#send({ kind: "advance", steps, milliseconds, breakpoints });
  }

  #send(order: Order<T>, note?: (report: Report<T>) => void): Promise<Report<T> | undefined> {
    this.#unanswered.value = this.#unanswered.peek() + 1;
    const answer = this.#exchange(order, note).finally(() => {
      this.#unanswered.value -= 1;
    });
    this.#lastAnswer = answer;
    return answer;
  }

  async #exchange(order: Order<T>, note?: (report: Report<T>) => void) {
    const epoch = this.#epoch;
    try {
      const letter = { language: this.#language, order, focus: this.focus.value };
      const report = await this.#engine.send(letter);
      if (epoch !== this.#epoch) return undefined;
      if (order.kind !== "look") this.isActed = order.kind === "act";
      batch(() => {
        this.frame.value = report.frame;
        if (!report.frame) this.loaded.value = undefined;
        if (order.kind !== "look") this.isAtBreakpoint.value = report.stop === "breakpoint";
        note?.(report);
      });
      return report;
    } catch (error) {
      this.pause();
      if (!(error instanceof Cancelled)) this.#crash(error);
      return undefined;
    }
  }

  #crash(error: unknown): void {
    const message = `the machine stopped: ${messageOf(error)}`;
    const advice = ["your work is safe; edit it or restart to try again"];
    batch(() => {
      this.loaded.value = undefined;
      this.errors.value = [{ is_error: true, message, advice, place: undefined }];
    });
  }
}
