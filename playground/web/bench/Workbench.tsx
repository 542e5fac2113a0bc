import "./bench.css";
import { useLayoutEffect, useState } from "preact/hooks";
import { forgetLink } from "../app/route";
import type { Types } from "../engine/protocol";
import type { Language } from "../languages/language";
import { messageOf, warn } from "../ui/notices";
import { fromLink } from "../work/link";
import { Work } from "../work/work";
import { Bench } from "./bench";
import { Desk } from "./Desk";
import { Inspector } from "./Inspector";
import { listenForKeys } from "./keys";
import { Stage } from "./Stage";

/** A language's screen: the source on one side, and the run on the other. */
export function Workbench<T extends Types>({
  language,
  link,
}: {
  language: Language<T>;
  link: string;
}) {
  const [bench, setBench] = useState<Bench<T>>();
  useLayoutEffect(() => {
    void Work.restore(language).then((work) => setBench(new Bench(language, work)));
  }, [language]);
  // These do not wait for a paint, or the screen would at first ignore the user.
  useLayoutEffect(() => bench?.follow(), [bench]);
  useLayoutEffect(() => bench && listenForKeys(bench), [bench]);
  useLayoutEffect(() => {
    if (!bench || !link) return;
    fromLink(link, language.options)
      .then((project) => bench.work.adopt(project))
      .catch((error) => warn(messageOf(error)))
      .finally(() => forgetLink(link));
  }, [bench, link, language]);

  return (
    <main class="bench">
      <h1 class="unseen">{language.name}</h1>
      {bench && <Desk bench={bench} language={language} />}
      {bench && <Stage bench={bench} language={language} />}
      {bench && <Inspector run={bench.run} />}
    </main>
  );
}
