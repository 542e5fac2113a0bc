import "./home.css";
import { ArrowRight, Pause, Play } from "lucide-preact";
import { useState } from "preact/hooks";
import { languages } from "../languages";
import { Button } from "../ui/Button";

/** The first screen: each language at work. */
export function Home() {
  const [isStill, setStill] = useState(matchMedia("(prefers-reduced-motion: reduce)").matches);

  return (
    <main class="home">
      <div class="welcome">
        <h1>
          Programs that <em>fight, breed</em> and <em>wander</em>
        </h1>
        <p>
          Five small languages of creatures and puzzles. All of them are running on this page now.
          Pick one, change its code, and see what it does.
        </p>
        <Button icon={isStill ? Play : Pause} onClick={() => setStill(!isStill)}>
          {isStill ? "Wake them" : "Hold still"}
        </Button>
      </div>
      {languages.map(({ id, name, summary, icon: Icon, Poster }) => (
        <a key={id} class="specimen" href={`#${id}`} data-language={id}>
          <Poster isStill={isStill} />
          <h2>
            <Icon size={18} />
            {name}
            <ArrowRight size={18} class="arrow" />
          </h2>
          <p>{summary}</p>
        </a>
      ))}
      <small class="credits">
        Blue Wizards is by Dom1nati0n, Evochora by the Evochora Authors, Free Hero Mesh by zzo38 and
        Conch by MeanFeat. Bluecode follows the General Bluecode Manual. These are independent
        implementations.
      </small>
    </main>
  );
}
