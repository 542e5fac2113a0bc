import "./styles/theme.css";
import "./styles/controls.css";
import { render } from "preact";
import { App } from "./app/App";
import icon from "./app/icon.svg";
import { startModule } from "./engine/module";
import { messageOf } from "./ui/notices";

document.querySelector("link[rel=icon]")?.setAttribute("href", icon);

const page = document.getElementById("page") ?? document.body;
startModule().then(
  () => render(<App />, page),
  (error) => {
    page.textContent = `This browser cannot run the playground: ${messageOf(error)}`;
  },
);
