import { useEffect, useMemo } from "preact/hooks";
import { Run } from "../bench/run";
import { Engine } from "../engine/engine";
import type { Types } from "../engine/protocol";
import type { Language } from "../languages/language";

const REST_MILLISECONDS = 1800;

interface Props<T extends Types> {
  language: Language<T>;
  isStill: boolean;
}

/** A language's example, running on its real machine, and starting again when it ends. */
export function Poster<T extends Types>({ language, isStill }: Props<T>) {
  const { project, focus, speed, start = 0, end, View } = language.poster;
  // With a worker each, one that is slow or traps does not hold up the rest.
  const engine = useMemo(() => new Engine(), []);
  useEffect(() => () => engine.stop(), [engine]);
  const [run, ready] = useMemo(() => {
    const run = new Run<T>(language.id, engine, focus, speed);
    return [run, run.load(project, false).then(() => run.loaded.value && run.seek(start))] as const;
  }, [language, engine, project, focus, speed, start]);

  useEffect(() => {
    let isShown = !isStill;
    void (async () => {
      await ready;
      while (isShown && run.loaded.value) {
        await run.play(end);
        await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
        if (isShown) await run.seek(start);
      }
    })();
    return () => {
      isShown = false;
      run.pause();
    };
  }, [run, ready, isStill, start, end]);

  const frame = run.frame.value;
  return (
    <div class="poster" data-position={frame?.position} aria-hidden="true">
      {frame ? <View view={frame.view} /> : <p class="empty">{run.errors.value[0]?.message}</p>}
    </div>
  );
}
