//! The HTML around the plots. Every text that is put into it is escaped here.

use common::text::grouped;

use super::plot::colour;

const STYLE: &str = include_str!("style.css");

pub(super) struct Page {
    html: String,
    notices: Vec<String>,
}

impl Page {
    pub(super) fn new(title: &str) -> Self {
        let title = escaped(title);
        let html = format!(
            "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
             <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
             <title>{title} - Evochora</title>\n<style>\n{STYLE}</style>\n</head>\n\
             <body>\n<main>\n<h1>{title}</h1>\n"
        );
        Self { html, notices: Vec::new() }
    }

    /// Those that are not known are left out.
    pub(super) fn facts(&mut self, facts: &[(&str, Option<u64>)]) {
        self.html += "<dl>\n";
        for (name, value) in facts.iter().filter_map(|&(name, value)| Some((name, value?))) {
            let (name, value) = (escaped(name), grouped(value));
            self.html += &format!("<div><dt>{name}</dt><dd>{value}</dd></div>\n");
        }
        self.html += "</dl>\n";
    }

    pub(super) fn notice(&mut self, text: &str) {
        self.notices.push(text.to_owned());
        self.html += &format!("<p class=\"notice\">{}</p>\n", escaped(text));
    }

    /// A remark on what the page leaves out, where nothing is wrong with the data.
    pub(super) fn note(&mut self, text: &str) {
        self.html += &format!("<p class=\"note\">{}</p>\n", escaped(text));
    }

    /// A plot, with the name of each colour.
    pub(super) fn figure(&mut self, title: &str, caption: &str, svg: &str, legend: &[String]) {
        self.open_figure("plot", title, caption);
        self.close_figure(svg, legend);
    }

    /// The same, across the page.
    pub(super) fn wide_figure(&mut self, title: &str, caption: &str, svg: &str, legend: &[String]) {
        self.open_figure("wide", title, caption);
        self.close_figure(svg, legend);
    }

    fn close_figure(&mut self, svg: &str, legend: &[String]) {
        self.html += svg;
        if !legend.is_empty() {
            self.html += "<ul>";
            for (index, name) in legend.iter().enumerate() {
                self.html += &format!("<li>{}{}</li>", swatch(index), escaped(name));
            }
            self.html += "</ul>\n";
        }
        self.html += "</figure>\n";
    }

    /// A table across the page, under a plot or none. Each row starts with its colour.
    pub(super) fn table(&mut self, title: &str, caption: &str, svg: &str, table: &Table) {
        self.open_figure("wide", title, caption);
        self.html += svg;
        let class = if table.is_prose { " class=\"prose\"" } else { "" };
        self.html += &format!("<div class=\"scroll\"><table{class}>\n<tr><th></th>");
        for head in &table.heads {
            self.html += &format!("<th>{}</th>", escaped(head));
        }
        for (colour, row) in &table.rows {
            self.html += &format!("</tr>\n<tr><td>{}</td>", swatch(*colour));
            for field in row {
                self.html += &format!("<td>{}</td>", escaped(field));
            }
        }
        self.html += "</tr>\n</table></div>\n</figure>\n";
    }

    fn open_figure(&mut self, class: &str, title: &str, caption: &str) {
        let (title, caption) = (escaped(title), escaped(caption));
        self.html += &format!(
            "<figure class=\"{class}\">\n<figcaption><h2>{title}</h2>{caption}</figcaption>\n"
        );
    }

    /// The HTML, and the notices in it.
    pub(super) fn finish(self) -> (String, Vec<String>) {
        (self.html + "</main>\n</body>\n</html>\n", self.notices)
    }
}

pub(super) struct Table {
    pub(super) heads: Vec<String>,
    pub(super) rows: Vec<(usize, Vec<String>)>,
    /// Whether its fields are words, of which the last may be long.
    pub(super) is_prose: bool,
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
