//! Plots over time, as SVG.

use plotters::coord::types::RangedCoordf64;
use plotters::prelude::*;

pub(super) type Points = Vec<(f64, f64)>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;
type Drawn = Result<(), DrawingAreaErrorKind<std::io::Error>>;

const HALF_WIDTH: (u32, u32) = (520, 250);
const FULL_WIDTH: (u32, u32) = (1080, 380);

/// Well separated hues for any number of series, by steps of the golden angle.
pub(super) fn colour(index: usize) -> RGBColor {
    const FIRST_HUE: f64 = 0.58;
    const GOLDEN_TURN: f64 = 0.381_966;
    let hue = (FIRST_HUE + GOLDEN_TURN * index as f64).fract();
    let (red, green, blue) = HSLColor(hue, 0.6, [0.44, 0.56, 0.36][index % 3]).rgb();
    RGBColor(red, green, blue)
}

pub(super) fn lines(ticks: (f64, f64), lines: &[(usize, Points)]) -> String {
    let values = lines.iter().flat_map(|(_, points)| points);
    let top = values.fold(0.0, |top, &(_, value)| value.max(top));
    draw(HALF_WIDTH, ticks, "tick", top, |chart| {
        for (index, points) in lines {
            let style = colour(*index).stroke_width(if lines.len() > 6 { 1 } else { 2 });
            chart.draw_series(LineSeries::new(points.iter().copied(), style))?;
        }
        Ok(())
    })
}

/// Bands piled on one another, from the bottom up. All have the same ticks.
pub(super) fn areas(span: (f64, f64), axis: &str, bands: &[(usize, Points)]) -> String {
    pile(HALF_WIDTH, span, axis, bands)
}

/// The same over time, and across the page.
pub(super) fn wide_areas(ticks: (f64, f64), bands: &[(usize, Points)]) -> String {
    pile(FULL_WIDTH, ticks, "tick", bands)
}

fn pile(size: (u32, u32), span: (f64, f64), axis: &str, bands: &[(usize, Points)]) -> String {
    let mut edges: Vec<(usize, Points)> = Vec::new();
    for (index, band) in bands {
        let mut edge = band.clone();
        for (point, below) in edge.iter_mut().zip(edges.last().map_or(&[][..], |e| &e.1)) {
            point.1 += below.1;
        }
        edges.push((*index, edge));
    }
    let values = edges.iter().flat_map(|(_, points)| points);
    let top = values.fold(0.0, |top, &(_, value)| value.max(top));
    draw(size, span, axis, top, |chart| {
        // Each area reaches down to the axis and is covered by the next, which leaves no seams.
        for (index, edge) in edges.into_iter().rev() {
            chart.draw_series(AreaSeries::new(edge, 0.0, colour(index)))?;
        }
        Ok(())
    })
}

fn draw(
    size: (u32, u32),
    (first, last): (f64, f64),
    axis: &str,
    top: f64,
    series: impl FnOnce(&mut Chart) -> Drawn,
) -> String {
    const HEADROOM: f64 = 1.05;
    const SMALLEST_TOP: f64 = 0.001;
    let top = if top < SMALLEST_TOP { 1.0 } else { top };
    let mut svg = String::new();
    let drawn = (|| {
        let area = SVGBackend::with_string(&mut svg, size).into_drawing_area();
        let mut chart = ChartBuilder::on(&area)
            .margin(8)
            .margin_right(24)
            .x_label_area_size(38)
            .y_label_area_size(50)
            // The labels cannot be placed on a range that is tiny beside its ends.
            .build_cartesian_2d(
                first..last.max(first + 1.0 + first.abs() / 1e6),
                0.0..top * HEADROOM,
            )?;
        chart
            .configure_mesh()
            .max_light_lines(0)
            .bold_line_style(RGBColor(230, 232, 236))
            .axis_style(RGBColor(150, 155, 165))
            .label_style(("sans-serif", 15, &RGBColor(70, 75, 85)))
            .x_labels(size.0 as usize / 80)
            .y_labels(6)
            .x_label_formatter(&|&tick| short(tick))
            .y_label_formatter(&|&value| short(value))
            .x_desc(axis)
            .draw()?;
        series(&mut chart)?;
        area.present()
    })();
    drawn.map_or_else(|_| "<p>This plot could not be drawn.</p>".to_owned(), |()| svg)
}

/// `2.5M` for 2,500,000.
fn short(number: f64) -> String {
    let (unit, suffix) = [(1e9, "G"), (1e6, "M"), (1e3, "k")]
        .into_iter()
        .find(|&(unit, _)| number >= unit)
        .unwrap_or((1.0, ""));
    let digits = format!("{:.4}", number / unit);
    format!("{}{suffix}", digits.trim_end_matches('0').trim_end_matches('.'))
}
