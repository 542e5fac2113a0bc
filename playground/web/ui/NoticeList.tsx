import { X } from "lucide-preact";
import { Button } from "./Button";
import { dismiss, notices } from "./notices";

export function Notices() {
  return (
    <div class="notices" aria-live="polite">
      {notices.value.map((notice) => (
        <div key={notice.text} class="notice" role={notice.isWarning ? "alert" : undefined}>
          <p>{notice.text}</p>
          {notice.undo && (
            <Button
              onClick={() => {
                notice.undo?.();
                dismiss(notice);
              }}
            >
              Undo
            </Button>
          )}
          <Button icon={X} label="Dismiss" onClick={() => dismiss(notice)} />
        </div>
      ))}
    </div>
  );
}
