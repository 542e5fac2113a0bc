import type { CanvasHTMLAttributes } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { isDark } from "./theme";

export interface Size {
  width: number;
  height: number;
}

interface Props extends CanvasHTMLAttributes<HTMLCanvasElement> {
  /** Draws in CSS pixels, on every render and whenever the size or the theme changes. */
  draw(context: CanvasRenderingContext2D, size: Size): void;
}

/** A sharp canvas that fills its parent, which must be positioned. */
export function Canvas({ draw, ...attributes }: Props) {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [size, setSize] = useState<Size>();
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) => setSize(entry?.contentRect));
    if (canvas.current) observer.observe(canvas.current);
    return () => observer.disconnect();
  }, []);

  useLayoutEffect(() => {
    const context = canvas.current?.getContext("2d");
    if (!context || !size?.width || !size.height) return;
    const width = Math.round(size.width * devicePixelRatio);
    const height = Math.round(size.height * devicePixelRatio);
    if (context.canvas.width !== width || context.canvas.height !== height) {
      Object.assign(context.canvas, { width, height });
    }
    context.reset();
    context.scale(devicePixelRatio, devicePixelRatio);
    draw(context, { width: size.width, height: size.height });
  });

  return <canvas ref={canvas} class="canvas" data-dark={isDark.value} {...attributes} />;
}
