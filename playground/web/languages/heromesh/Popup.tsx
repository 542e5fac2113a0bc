import { X } from "lucide-preact";
import type { PuzzlePiece, PuzzleText } from "#bindings";
import { Button } from "../../ui/Button";
import { Picture } from "./Picture";

interface Props {
  text: PuzzleText;
  onPress(input: string): void;
  onClose(): void;
}

/** The game's own text, in its own colours. */
export function Popup({ text, onPress, onClose }: Props) {
  const show = (piece: PuzzlePiece) => {
    if (piece.kind === "words") return <span style={{ color: piece.colour }}>{piece.text}</span>;
    if (piece.kind === "picture") return <Picture picture={piece.picture} />;
    return (
      <button type="button" class="answer" onClick={() => onPress(piece.input)}>
        {piece.label}
      </button>
    );
  };
  return (
    <div class="popup" role="status" style={{ background: text.paper }}>
      <div>
        {text.lines.map(({ is_centred, is_ruled, pieces }, index) => (
          <p key={index} class={`${is_centred ? "is-centred" : ""} ${is_ruled ? "is-ruled" : ""}`}>
            {pieces.map(show)}
          </p>
        ))}
      </div>
      <Button icon={X} label="Hide the text" onClick={onClose} />
    </div>
  );
}
