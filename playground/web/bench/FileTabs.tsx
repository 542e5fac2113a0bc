import { Pencil, Plus, X } from "lucide-preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Types } from "../engine/protocol";
import { Button } from "../ui/Button";
import { tell } from "../ui/notices";
import { MAX_FILES } from "../work/project";
import { FileDialog } from "./FileDialog";
import type { BenchProps } from "./props";

export function FileTabs<T extends Types>(props: BenchProps<T>) {
  const { bench, language } = props;
  const { work } = bench;
  const [dialog, setDialog] = useState<"add" | "rename">();
  const { files } = work.project.value;
  const shown = work.file.value;
  const hasErrors = (name: string) =>
    bench.run.errors.value.some(({ place }) => place?.file === name);

  // A breakpoint or a problem may bring up a file whose tab is out of view. Only the tabs scroll.
  const tabs = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const row = tabs.current?.getBoundingClientRect();
    const tab = tabs.current?.querySelector("[aria-pressed=true]")?.getBoundingClientRect();
    if (!row || !tab) return;
    tabs.current?.scrollBy(Math.min(tab.left - row.left, Math.max(tab.right - row.right, 0)), 0);
  }, [shown?.name]);

  const remove = () => {
    const key = work.key.value;
    work.change({ files: files.filter((file) => file !== shown) });
    tell(`Removed ${shown?.name}.`, () => {
      work.open(key);
      const now = work.project.value.files;
      if (shown)
        work.change({
          files: now
            .filter((it) => it.name !== shown.name)
            .toSpliced(files.indexOf(shown), 0, shown),
        });
    });
  };

  return (
    <div class="files">
      <div class="tabs" ref={tabs}>
        {files.map(({ name }) => (
          <button
            key={name}
            type="button"
            class={hasErrors(name) ? "has-errors" : undefined}
            aria-pressed={name === shown?.name}
            onClick={() => work.show(name)}
          >
            {name}
          </button>
        ))}
      </div>
      <Button icon={Pencil} label="Rename the file" onClick={() => setDialog("rename")} />
      {files.length > 1 && <Button icon={X} label="Remove the file" onClick={remove} />}
      {language.newFileExtension && files.length < MAX_FILES && (
        <Button icon={Plus} label="Add a file" onClick={() => setDialog("add")} />
      )}
      {dialog && (
        <FileDialog
          {...props}
          renamed={dialog === "rename" ? shown : undefined}
          onClose={() => setDialog(undefined)}
        />
      )}
    </div>
  );
}
