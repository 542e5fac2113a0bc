import type {
  Checked,
  ConchLevel,
  ConchOptions,
  ConchReply,
  ConchRequest,
  ConchTask,
  Project,
  ProjectFile,
} from "#bindings";
import { localSession } from "../../engine/local";
import type { Titled } from "../../work/project";

const solutions = import.meta.glob<string>("../../../../conch/examples/*/*.conch", {
  query: "?raw",
  import: "default",
  eager: true,
});

export const blank: Titled<ConchOptions> = {
  title: "sandbox",
  files: [
    {
      name: "main.conch",
      content:
        "// No puzzle and no inputs. Add a .json puzzle to give it some.\nSET X 6\nMUL X 7\nRET X\n",
    },
  ],
  seed: "0",
  options: {},
};

function ask(project: Project<ConchOptions>, request: ConchRequest): ConchReply | undefined {
  const checked = localSession("conch").answer(project, request) as Checked<ConchReply>;
  return "value" in checked ? checked.value : undefined;
}

/** The built-in puzzles from easy to hard, or none if the progress cannot be read. */
export function levels(progress?: string): ConchLevel[] | undefined {
  const reply = ask(blank, { levels: { progress } });
  return reply && "levels" in reply ? reply.levels : undefined;
}

export function taskOf(project: Project<ConchOptions>): ConchTask | undefined {
  const reply = ask(project, "task");
  return reply && "task" in reply ? reply.task : undefined;
}

/** A file for each thread, named as `conch start` names them. */
export function threadFiles(name: string, sources: string[]): ProjectFile[] {
  return sources.map((content, thread) => ({
    name: `${name}${thread ? `.${thread}` : ""}.conch`,
    content,
  }));
}

export function attempt(puzzle: string, title: string, sources: string[]): Titled<ConchOptions> {
  return { ...blank, title, files: threadFiles(puzzle, sources), options: { puzzle } };
}

export function starter({ name, task }: ConchLevel): Titled<ConchOptions> {
  return attempt(name, task.title, [task.starter, ...Array(task.threads - 1).fill("")]);
}

/** The shipped solution's threads. */
export function solution(puzzle: string): string[] {
  const paths = Object.keys(solutions).filter((path) => path.includes(`/examples/${puzzle}/`));
  return paths.sort().map((path) => solutions[path] ?? "");
}
