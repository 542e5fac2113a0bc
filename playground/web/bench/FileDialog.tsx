import { batch } from "@preact/signals";
import type { ProjectFile } from "#bindings";
import type { Types } from "../engine/protocol";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";
import { pickFiles } from "../work/files";
import { stem } from "../work/project";
import { isExample } from "../work/work";
import { addFiles } from "./commands";
import type { BenchProps } from "./props";

interface Props<T extends Types> extends BenchProps<T> {
  /** The file to rename. Without one, a file is added. */
  renamed: ProjectFile | undefined;
  onClose(): void;
}

export function FileDialog<T extends Types>({ renamed, onClose, ...props }: Props<T>) {
  const { work } = props.bench;
  const { files, title } = work.project.value;
  const isTaken = (name: string) => files.some((file) => file !== renamed && file.name === name);

  const submit = (event: SubmitEvent & { currentTarget: HTMLFormElement }) => {
    event.preventDefault();
    const name = String(new FormData(event.currentTarget).get("name")).trim();
    const isNamesake = renamed === files[0] && !isExample(work.key.value);
    batch(() => {
      if (!renamed) work.write({ name, content: "" });
      else {
        const all = files.map((file) => (file === renamed ? { ...file, name } : file));
        work.change({ files: all, title: (isNamesake && stem(name)) || title });
      }
      work.show(name);
    });
    onClose();
  };

  const addFromDisk = async () => {
    await addFiles(props, await pickFiles());
    onClose();
  };

  return (
    <Dialog title={renamed ? "Rename the file" : "Add a file"} onClose={onClose}>
      <form class="row" onSubmit={submit}>
        <input
          class="gap"
          name="name"
          aria-label="File name"
          required
          pattern=".*\S.*"
          maxLength={200}
          defaultValue={renamed?.name}
          placeholder={`name${props.language.newFileExtension ?? ""}`}
          onInput={({ currentTarget: input }) =>
            input.setCustomValidity(
              isTaken(input.value.trim()) ? "A file has this name already." : "",
            )
          }
        />
        <button type="submit" class="button primary">
          {renamed ? "Rename" : "Create"}
        </button>
        {!renamed && (
          <Button kind="outlined" onClick={addFromDisk}>
            From disk
          </Button>
        )}
      </form>
    </Dialog>
  );
}
