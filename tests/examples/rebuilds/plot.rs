//! A small line chart with logarithmic axes, as SVG.

use std::fmt;

const WIDTH: f64 = 400.0;
const HEIGHT: f64 = 330.0;
/// The edges of the plotting area: left and right, then bottom and top.
const ACROSS: (f64, f64) = (58.0, 380.0);
const UP: (f64, f64) = (238.0, 34.0);

pub struct Line {
    pub name: &'static str,
    pub colour: &'static str,
    /// A measured line is solid, with a dot at each point. Any other is dashed.
    pub measured: bool,
    /// One positive value for each tick.
    pub values: Vec<f64>,
}

pub struct Chart {
    pub title: String,
    pub axis: &'static str,
    pub ticks: Vec<f64>,
    pub lines: Vec<Line>,
}

/// Where `value` falls when `range` is stretched logarithmically over `pixels`.
fn place(value: f64, range: (f64, f64), pixels: (f64, f64)) -> f64 {
    pixels.0 + (pixels.1 - pixels.0) * (value / range.0).ln() / (range.1 / range.0).ln()
}

fn text(
    f: &mut fmt::Formatter<'_>,
    (x, y): (f64, f64),
    anchor: &str,
    words: impl fmt::Display,
) -> fmt::Result {
    writeln!(f, r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{words}</text>"#)
}

fn path(f: &mut fmt::Formatter<'_>, points: &[(f64, f64)], style: &str) -> fmt::Result {
    let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    writeln!(f, r#"<polyline points="{}" fill="none" {style}/>"#, points.join(" "))
}

impl fmt::Display for Chart {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decades = || self.lines.iter().flat_map(|line| &line.values).map(|value| value.log10());
        let low = decades().fold(f64::INFINITY, f64::min).floor() as i32;
        let high = decades().fold(0.0, f64::max).ceil() as i32;
        let x = |tick| place(tick, (self.ticks[0], self.ticks[self.ticks.len() - 1]), ACROSS);
        let y = |value| place(value, (10f64.powi(low), 10f64.powi(high)), UP);
        let middle = ACROSS.0.midpoint(ACROSS.1);

        write!(f, r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" "#)?;
        writeln!(f, r#"viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12">"#)?;
        writeln!(f, r#"<rect width="{WIDTH}" height="{HEIGHT}" fill="white"/>"#)?;
        text(f, (WIDTH / 2.0, 20.0), "middle", &self.title)?;
        text(f, (middle, UP.0 + 34.0), "middle", self.axis)?;
        for value in (low..=high).map(|decade| 10f64.powi(decade)) {
            path(f, &[(ACROSS.0, y(value)), (ACROSS.1, y(value))], r#"stroke="gainsboro""#)?;
            let label = if value < 1e5 { format!("{value}") } else { format!("{value:e}") };
            text(f, (ACROSS.0 - 7.0, y(value) + 4.0), "end", label)?;
        }
        for &tick in &self.ticks {
            path(f, &[(x(tick), UP.0), (x(tick), UP.1)], r#"stroke="gainsboro""#)?;
            text(f, (x(tick), UP.0 + 17.0), "middle", tick)?;
        }
        for (index, line) in self.lines.iter().enumerate() {
            let dashes = if line.measured { "none" } else { "5 4" };
            let style = format!(r#"stroke="{}" stroke-width="2" stroke-dasharray="{dashes}""#, line.colour);
            let points: Vec<_> =
                self.ticks.iter().zip(&line.values).map(|(&at, &value)| (x(at), y(value))).collect();
            path(f, &points, &style)?;
            for (x, y) in points.iter().filter(|_| line.measured) {
                writeln!(f, r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{}"/>"#, line.colour)?;
            }
            let key = (20.0 + 150.0 * (index / 2) as f64, UP.0 + 56.0 + 19.0 * (index % 2) as f64);
            path(f, &[key, (key.0 + 23.0, key.1)], &style)?;
            text(f, (key.0 + 29.0, key.1 + 4.0), "start", line.name)?;
        }
        writeln!(f, "</svg>")
    }
}
