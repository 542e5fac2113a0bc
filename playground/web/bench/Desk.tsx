import { FileBox } from "lucide-preact";
import { Editor } from "../editor/Editor";
import type { Types } from "../engine/protocol";
import { openFiles } from "./commands";
import { FileTabs } from "./FileTabs";
import { Problems } from "./Problems";
import { ProjectBar } from "./ProjectBar";
import type { BenchProps } from "./props";

/** The project: its files, the editor, and what is wrong. Files can be dropped on it. */
export function Desk<T extends Types>(props: BenchProps<T>) {
  const { bench, language } = props;
  const file = bench.work.file.value;
  const carriesFiles = (event: DragEvent) => event.dataTransfer?.types.includes("Files");
  return (
    <section
      class="desk"
      aria-label="Source"
      onDragOver={(event) => carriesFiles(event) && event.preventDefault()}
      onDropCapture={(event) => {
        if (!carriesFiles(event)) return;
        event.preventDefault();
        event.stopPropagation();
        void openFiles(props, [...(event.dataTransfer?.files ?? [])]);
      }}
    >
      <ProjectBar {...props} />
      {language.Brief && <language.Brief bench={bench} />}
      <FileTabs {...props} />
      <Editor key={bench.work.openings.value} bench={bench} dialect={language} />
      {file && typeof file.content !== "string" && (
        <p class="empty">
          <FileBox size={28} />
          {file.name} is not text. It holds {file.content.length.toLocaleString("en")} bytes.
        </p>
      )}
      <Problems bench={bench} />
    </section>
  );
}
