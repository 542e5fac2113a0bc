import { Download, FilePlus2, FolderOpen, Link, Trash2, Undo2 } from "lucide-preact";
import { useState } from "preact/hooks";
import type { Types } from "../engine/protocol";
import { Button } from "../ui/Button";
import { pickFiles } from "../work/files";
import { exampleKey, isExample } from "../work/work";
import { discard, linkOf, openFiles, save } from "./commands";
import { Help } from "./Help";
import type { BenchProps } from "./props";
import { ShareDialog } from "./ShareDialog";

export function ProjectBar<T extends Types>(props: BenchProps<T>) {
  const { bench, language } = props;
  const { work } = bench;
  const [link, setLink] = useState<string>();
  const [key, kept] = [work.key.value, work.kept.value];
  const own = [...kept].filter(([key]) => !isExample(key));
  return (
    <div class="bar project-bar">
      <select
        class="projects"
        aria-label="Project"
        value={key}
        onChange={(event) => work.open(event.currentTarget.value)}
      >
        {own.length > 0 && (
          <optgroup label="Yours">
            {own.map(([key, { title }]) => (
              <option key={key} value={key}>
                {title}
              </option>
            ))}
          </optgroup>
        )}
        <optgroup label="Examples">
          {language.examples.map((example) => (
            <option key={example.title} value={exampleKey(example)}>
              {example.title}
              {kept.has(exampleKey(example)) ? " (edited)" : ""}
            </option>
          ))}
        </optgroup>
      </select>
      {kept.has(key) && (
        <Button
          icon={isExample(key) ? Undo2 : Trash2}
          label={isExample(key) ? "Revert the example" : "Delete the project"}
          onClick={() => discard(props)}
        />
      )}
      <span class="gap" />
      <Help language={language} />
      <Button icon={FilePlus2} label="New project" onClick={() => work.adopt(language.blank)} />
      <Button
        icon={FolderOpen}
        label="Open files"
        onClick={async () => openFiles(props, await pickFiles())}
      />
      <Button icon={Download} label="Save files" onClick={() => save(props)} />
      <Button icon={Link} kind="outlined" onClick={async () => setLink(await linkOf(props))}>
        Share
      </Button>
      {link && <ShareDialog link={link} onClose={() => setLink(undefined)} />}
    </div>
  );
}
