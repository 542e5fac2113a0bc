import "./app.css";
import { Moon, Sun } from "lucide-preact";
import { useLayoutEffect } from "preact/hooks";
import { languages } from "../languages";
import { Button } from "../ui/Button";
import { Notices } from "../ui/NoticeList";
import { warn } from "../ui/notices";
import { isDark, setDark } from "../ui/theme";
import { Home } from "./Home";
import icon from "./icon.svg";
import { route } from "./route";

export function App() {
  const { language, link } = route.value;
  const current = languages.find(({ id }) => id === language);
  useLayoutEffect(() => {
    document.title = current ? `${current.name} · Bestiary` : "Bestiary";
    if (language && !current) warn("This link is damaged: it names none of the five languages.");
  }, [language, current]);

  return (
    <div class="app" data-language={current?.id}>
      <header class="masthead">
        {/* biome-ignore lint/a11y/useValidAnchor: The empty fragment is the first screen's address. */}
        <a class="brand" href="#" aria-label="Bestiary">
          <img src={icon} alt="" />
          <span>Bestiary</span>
        </a>
        <nav aria-label="Languages">
          {languages.map(({ id, name, icon: Icon }) => (
            <a
              key={id}
              href={`#${id}`}
              data-language={id}
              aria-label={name}
              aria-current={id === language ? "page" : undefined}
            >
              <Icon size={16} />
              <span>{name}</span>
            </a>
          ))}
        </nav>
        <Button
          icon={isDark.value ? Sun : Moon}
          label={isDark.value ? "Light colours" : "Dark colours"}
          onClick={() => setDark(!isDark.value)}
        />
      </header>
      {current ? <current.Workbench key={current.id} link={link} /> : <Home />}
      <Notices />
    </div>
  );
}
