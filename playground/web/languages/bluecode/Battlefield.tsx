import { LocateFixed } from "lucide-preact";
import { Button } from "../../ui/Button";
import type { Point } from "../../ui/camera";
import { toned } from "../../ui/theme";
import { Viewport } from "../../ui/Viewport";
import { counted, grouped } from "../../ui/words";
import type { ViewProps } from "../language";
import { drawBattle, layout } from "./draw";
import type { Bluecode } from "./types";

export function Battlefield(props: ViewProps<Bluecode>) {
  const { bench, view } = props;
  const { address } = bench.run.focus.value;
  const world = layout(view);
  const spot = address === undefined ? undefined : Math.floor(address / view.cells_per_spot);
  const pick = ({ x, y }: Point) => {
    const picked = y * world.width + x;
    if (x < 0 || x >= world.width || picked < 0 || picked >= view.kinds.length) return;
    void bench.run.look({ address: picked * view.cells_per_spot });
  };
  return (
    <div class="battlefield">
      <Viewport
        label="The battlefield"
        world={world}
        scales={[1, 24]}
        cursor={
          spot === undefined
            ? undefined
            : { x: spot % world.width, y: Math.floor(spot / world.width) }
        }
        draw={(context, camera) => drawBattle(context, camera, view, spot)}
        onPick={pick}
      />
      <Warriors {...props} />
      <Memory {...props} />
    </div>
  );
}

function Warriors({ bench, view }: ViewProps<Bluecode>) {
  return (
    <section class="panel warriors" aria-label="Warriors">
      <h3>Warriors</h3>
      {view.warriors.map(({ name, file, processes, share, died }, index) => (
        <button key={file} type="button" style={toned(index)} onClick={() => bench.work.show(file)}>
          <b>{name}</b>
          <small>
            {died === undefined
              ? counted(processes, "process", "processes")
              : `died in cycle ${grouped(died)}`}
          </small>
          <span class="meter" title={`${(share * 100).toFixed(1)}% of memory`}>
            <i style={{ width: `${share * 100}%` }} />
          </span>
        </button>
      ))}
    </section>
  );
}

function Memory({ bench: { run }, view: { listing } }: ViewProps<Bluecode>) {
  const isFollowing = run.focus.value.address === undefined;
  const middle = (listing.length - 1) / 2;
  return (
    <section class="panel memory" aria-label="Memory">
      <h3>Memory</h3>
      <Button
        icon={LocateFixed}
        label="Follow the next process"
        pressed={isFollowing}
        onClick={() => run.look({ address: isFollowing ? listing[middle]?.address : undefined })}
      />
      <ol>
        {listing.map(({ address, text, owner, processes }, row) => (
          <li
            key={row - middle}
            aria-current={row === middle}
            style={owner === undefined ? undefined : toned(owner)}
          >
            <small>{address}</small>
            <code>{text}</code>
            {processes > 0 && (
              <small title={counted(processes, "process", "processes")}>◀ {processes}</small>
            )}
          </li>
        ))}
      </ol>
    </section>
  );
}
