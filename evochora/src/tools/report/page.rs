//! The HTML around the plots. Every text that is put into it is escaped here.

use super::plot::colour;

const STYLE: &str = include_str!("style.css");

pub(super) struct Page(String);

impl Page {
    pub(super) fn new(title: &str) -> Self {
        let title = escaped(title);
        Self(format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title} - Evochora</title>\n<style>\n{STYLE}</style>\n</head>\n\
             <body>\n<main>\n<h1>{title}</h1>\n"
        ))
    }

    pub(super) fn facts(&mut self, facts: &[(&str, String)]) {
        self.0 += "<dl>\n";
        for (name, value) in facts {
            let (name, value) = (escaped(name), escaped(value));
            self.0 += &format!("<div><dt>{name}</dt><dd>{value}</dd></div>\n");
        }
        self.0 += "</dl>\n";
    }

    pub(super) fn notice(&mut self, text: &str) {
        self.0 += &format!("<p class=\"notice\">{}</p>\n", escaped(text));
    }

    /// A plot, with the name of each colour if there are several.
    pub(super) fn figure(&mut self, title: &str, caption: &str, svg: &str, legend: &[String]) {
        self.open_figure("plot", title, caption);
        self.0 += svg;
        if legend.len() > 1 {
            self.0 += "<ul>";
            for (index, name) in legend.iter().enumerate() {
                self.0 += &format!("<li>{}{}</li>", swatch(index), escaped(name));
            }
            self.0 += "</ul>\n";
        }
        self.0 += "</figure>\n";
    }

    /// A table across the page, under a plot or none. Each row starts with its colour.
    pub(super) fn table(&mut self, title: &str, caption: &str, svg: &str, table: &Table) {
        self.open_figure("wide", title, caption);
        self.0 += svg;
        self.0 += "<div class=\"scroll\"><table>\n<tr><th></th>";
        for head in &table.heads {
            self.0 += &format!("<th>{}</th>", escaped(head));
        }
        for (colour, row) in &table.rows {
            self.0 += &format!("</tr>\n<tr><td>{}</td>", swatch(*colour));
            for field in row {
                self.0 += &format!("<td>{}</td>", escaped(field));
            }
        }
        self.0 += "</tr>\n</table></div>\n</figure>\n";
    }

    fn open_figure(&mut self, class: &str, title: &str, caption: &str) {
        let (title, caption) = (escaped(title), escaped(caption));
        self.0 += &format!(
            "<figure class=\"{class}\">\n<figcaption><h2>{title}</h2>{caption}</figcaption>\n"
        );
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</main>\n</body>\n</html>\n"
    }
}

pub(super) struct Table {
    pub(super) heads: Vec<String>,
    pub(super) rows: Vec<(usize, Vec<String>)>,
}

fn swatch(index: usize) -> String {
    let plotters::style::RGBColor(red, green, blue) = colour(index);
    format!("<i style=\"background:#{red:02x}{green:02x}{blue:02x}\"></i>")
}

fn escaped(text: &str) -> String {
    common::text::printable(text)
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
        .replace('"', "&quot;")
}
