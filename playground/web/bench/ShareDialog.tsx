import { Check, Copy } from "lucide-preact";
import { useRef, useState } from "preact/hooks";
import { Button } from "../ui/Button";
import { Dialog } from "../ui/Dialog";

export function ShareDialog({ link, onClose }: { link: string; onClose(): void }) {
  const field = useRef<HTMLInputElement>(null);
  const [state, setState] = useState<"ready" | "copied" | "refused">("ready");
  const copy = async () => {
    field.current?.select();
    try {
      await navigator.clipboard.writeText(link);
      setState("copied");
    } catch {
      setState("refused");
    }
  };
  return (
    <Dialog title="Share this project" onClose={onClose}>
      <p>
        The link itself carries the source, the seed and the options. Nothing is uploaded.
        {location.protocol === "file:" &&
          " This page is a file, so others must add the part from # onwards to their own copy's address."}
      </p>
      <div class="row">
        <input
          ref={field}
          class="gap"
          aria-label="Link"
          readOnly
          value={link}
          onFocus={() => field.current?.select()}
        />
        <Button icon={state === "copied" ? Check : Copy} kind="primary" onClick={copy}>
          {state === "copied" ? "Copied" : "Copy"}
        </Button>
      </div>
      {state === "refused" && (
        <p role="alert">The browser refused. Copy the selected text yourself.</p>
      )}
    </Dialog>
  );
}
