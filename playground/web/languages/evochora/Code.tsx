import { ChevronLeft, ChevronRight, Crown, Download, FilePlus2 } from "lucide-preact";
import { Button } from "../../ui/Button";
import { NumberField } from "../../ui/fields";
import { tell } from "../../ui/notices";
import { saveFile } from "../../work/files";
import { MAX_FILES } from "../../work/project";
import type { ViewProps } from "../language";
import { Listing } from "./Listing";
import type { Evochora } from "./types";

/** The watched organism's own cells, as source that can be kept and run. */
export function Code({ bench: { run, work }, view }: ViewProps<Evochora>) {
  const { watched, listing, chosen, samples } = view;
  const name = `organism-${watched?.id}-at-${samples.at(-1)?.tick}.evo`;
  const file = { name, content: listing?.source ?? "" };
  const keep = () => {
    work.write(file);
    work.show(name);
    tell(`Added ${name}. To run it, name it in a configuration’s organisms.`);
  };
  return (
    <section class="panel organism" aria-label="Organism's code">
      <div class="row">
        <NumberField
          label="Organism"
          value={watched?.id}
          min={1}
          max={Number.MAX_SAFE_INTEGER}
          onChange={(id) => id && run.act({ kind: "id", id })}
        />
        <span class="gap" />
        <Button icon={ChevronLeft} label="Older" onClick={() => run.act({ kind: "older" })} />
        <Button icon={ChevronRight} label="Younger" onClick={() => run.act({ kind: "younger" })} />
        <Button
          icon={Crown}
          label="One with the commonest genome"
          onClick={() => run.act({ kind: "commonest" })}
        />
      </div>
      {chosen !== undefined && chosen !== watched?.id && (
        <small>Organism {chosen} is not alive at this tick.</small>
      )}
      {listing?.source.trim() ? (
        <Listing {...listing} />
      ) : (
        <p class="empty">{watched ? "It owns no cells." : "Nothing is alive."}</p>
      )}
      <div class="row">
        <Button
          icon={FilePlus2}
          disabled={!listing || work.project.value.files.length >= MAX_FILES}
          onClick={keep}
        >
          Add to the project
        </Button>
        <span class="gap" />
        <Button
          icon={Download}
          label="Save its code"
          disabled={!listing}
          onClick={() => saveFile(file)}
        />
      </div>
    </section>
  );
}
