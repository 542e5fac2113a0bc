import { computed, effect, signal, untracked } from "@preact/signals";
import type { Place, Problem, Project } from "#bindings";
import type { LineNote } from "../editor/dialect";
import { Engine } from "../engine/engine";
import type { Types } from "../engine/protocol";
import type { Work } from "../work/work";
import { Run } from "./run";

const TYPING_MILLISECONDS = 250;
const PATIENCE_SECONDS = 30;

/** What `Bench` needs of a language. */
export interface Habits<T extends Types> {
  id: string;
  /** What the view shows of a project that has just been opened. */
  focus: T["focus"];
  /** Steps a second, at first. */
  speed: number;
  /** A run is costly, so an edit to a file waits for a restart once the run has begun. */
  keepsRun?: boolean;
  /** If each step is a move of the user's, the moves are kept and played again after a reload. */
  moves?: {
    madeIn(view: T["view"]): string[];
    /** The action that puts moves ahead of the present position. */
    queue(moves: string[]): T["action"];
  };
}

/** What a request fails with when the project or the request is at fault. */
export class Refused extends Error {
  readonly problems: Problem[];

  constructor(problems: Problem[]) {
    super(problems[0]?.message);
    this.problems = problems;
  }
}

/** The open project and its run, kept in step. A language's view is given one. */
export class Bench<T extends Types> {
  readonly work: Work<T["options"]>;
  readonly run: Run<T>;
  /** Whether the machine was built from the project as it now stands. */
  readonly isCurrent = computed(() => this.run.loaded.value === this.work.project.value);
  /** Whether there are edits that wait for a restart. */
  readonly awaitsRestart = signal(false);
  /** Whether the frame is yet to change without the user doing more. */
  readonly isBusy = computed(
    () => this.#typing.value !== undefined || this.run.isPlaying.value || this.run.isBehind.value,
  );
  readonly problems = computed(() =>
    this.isCurrent.value ? (this.run.frame.value?.problems ?? []) : this.run.errors.value,
  );
  /** What the editor shows beside the lines. */
  readonly lineNotes = signal<LineNote[]>([]);
  /** A place that the editor is asked to show. */
  readonly sought = signal<Place | undefined>(undefined);
  readonly #habits: Habits<T>;
  readonly #engine = new Engine(PATIENCE_SECONDS);
  readonly #helper = new Engine();
  /** The timer of an edit that waits to see whether typing goes on. */
  readonly #typing = signal<number | undefined>(undefined);

  constructor(habits: Habits<T>, work: Work<T["options"]>) {
    this.#habits = habits;
    this.work = work;
    this.run = new Run(habits.id, this.#engine, habits.focus, habits.speed);
  }

  /** Loads the project now and whenever it changes, until the result is called. */
  follow(): () => void {
    let opening: number | undefined;
    let files: unknown;
    const dispose = effect(() => {
      const project = this.work.project.value;
      const [isOpened, isTyped] = [opening !== this.work.openings.value, files !== project.files];
      [opening, files] = [this.work.openings.value, project.files];
      untracked(() => {
        this.#stopWaiting();
        if (isOpened) this.#open();
        else if (!isTyped) void this.#reload();
        else this.#typing.value = window.setTimeout(() => this.flush(), TYPING_MILLISECONDS);
      });
    });
    const unsubscribe = this.run.isAtBreakpoint.subscribe((is) => is && this.#showBreakpoint());
    const stopKeeping = effect(() => this.#keepMoves());
    return () => {
      stopKeeping();
      unsubscribe();
      dispose();
      this.#stopWaiting();
      this.run.pause();
      this.#engine.stop();
      this.#helper.stop();
    };
  }

  /** Applies a waiting edit now. The worker takes orders in turn, so the next need not wait for it. */
  async flush(): Promise<void> {
    if (this.#typing.value === undefined) return;
    this.#stopWaiting();
    await this.#edit();
  }

  async toggle(): Promise<void> {
    if (this.run.isPlaying.value) return this.run.pause();
    void this.flush();
    await this.run.begin(() => {
      if (this.run.errors.value.length > 0) return this.run.pause();
      if (this.run.frame.value?.outcome) void this.restart();
      return this.run.play();
    });
  }

  step(): Promise<void> {
    void this.flush();
    return this.run.step();
  }

  goTo(position: number): Promise<void> {
    void this.flush();
    return this.run.goTo(position);
  }

  async restart(): Promise<void> {
    this.run.pause();
    await (this.isCurrent.value && !this.#engine.isStuck ? this.run.seek(0) : this.#load(false));
  }

  /**
   * Has a second worker do a job on the project. It fails with `Refused`, or with `Cancelled` if
   * another request or `cancel` comes first.
   */
  async ask(
    request: T["request"],
    project: Project<T["options"]> = this.work.project.value,
  ): Promise<T["reply"]> {
    this.cancel();
    const order = { kind: "answer", project, request } as const;
    const report = await this.#helper.send<T>({
      language: this.#habits.id,
      order,
      focus: undefined,
    });
    if (report.problems) throw new Refused(report.problems);
    return report.reply;
  }

  cancel(): void {
    if (this.#helper.isBusy) this.#helper.stop();
  }

  reveal(place: Place): void {
    this.work.show(place.file);
    this.sought.value = { ...place };
  }

  #showBreakpoint(): void {
    const isMarked = ({ file, line }: Place) =>
      this.run.breakpoints.value.some((it) => it.file === file && it.line === line);
    const place = this.run.frame.value?.marks.map((mark) => mark.place).find(isMarked);
    if (place) this.work.show(place.file);
  }

  #open(): void {
    this.cancel();
    this.run.forget();
    this.run.focus.value = this.#habits.focus;
    this.lineNotes.value = [];
    void this.#resume();
  }

  #keepMoves(): void {
    const [habit, frame] = [this.#habits.moves, this.run.frame.value];
    // A frame that is behind may be from before the kept moves were played again.
    if (!habit || !frame || !this.isCurrent.value || this.run.isBehind.value) return;
    this.work.moves = habit.madeIn(frame.view);
  }

  /** Builds the machine anew, and plays the kept moves on it. */
  async #resume(): Promise<void> {
    const [habit, moves] = [this.#habits.moves, this.work.moves];
    const loading = this.#load(false);
    if (!habit || moves.length === 0) return loading;
    void this.run.act(habit.queue(moves));
    await this.run.seek(moves.length);
  }

  /** Carries the run over to the changed project, or resumes it if there is no machine. */
  #reload(): Promise<void> {
    return this.run.loaded.value ? this.#load(true) : this.#resume();
  }

  #edit(): Promise<void> {
    const hasBegun = this.run.loaded.value && (this.run.frame.value?.position ?? 0) > 0;
    if (!(this.#habits.keepsRun && hasBegun)) return this.#reload();
    this.awaitsRestart.value = true;
    return this.run.check(this.work.project.value);
  }

  #load(isEdit: boolean): Promise<void> {
    this.#stopWaiting();
    // An edit builds on the run before it, which would go with the worker.
    if (!isEdit && this.#engine.isStuck) this.#engine.stop();
    this.awaitsRestart.value = false;
    return this.run.load(this.work.project.value, isEdit);
  }

  #stopWaiting(): void {
    clearTimeout(this.#typing.value);
    this.#typing.value = undefined;
  }
}
