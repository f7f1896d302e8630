//! Weight and bound over a run, as SVG: the two curves above, and their ratio below.

use std::io::{self, Write};

use super::text::{self, Number};
use crate::Options;
use crate::scale::is_cost;
use crate::scaled::Scaled;

/// A plot keeps between half this many points and this many, however long the run.
const MAX_POINTS: usize = 400;

const WIDTH: f64 = 760.0;
const HEIGHT: f64 = 440.0;
const LEFT: f64 = 72.0;
const RIGHT: f64 = 732.0;
const WEIGHT_COLOUR: &str = "#0b62c4";
const BOUND_COLOUR: &str = "#d9730d";

/// The last state of a stretch of updates, and the worst ratio within it.
#[derive(Clone, Copy)]
struct Point {
    update: u64,
    weight: f64,
    bound: f64,
    ratio: f64,
}

pub(super) struct Plot {
    epsilon: f64,
    minimises: bool,
    points: Vec<Point>,
    /// How many updates each point after the first stands for.
    stride: u64,
}

/// One chart, and the values at its lower and upper edge.
struct Panel {
    top: f64,
    bottom: f64,
    low: f64,
    high: f64,
}

impl Panel {
    fn y(&self, value: f64) -> f64 {
        self.bottom - (value - self.low) / (self.high - self.low) * (self.bottom - self.top)
    }

    fn write_grid(&self, out: &mut dyn Write, step: f64, label: impl Fn(f64) -> String) -> io::Result<()> {
        for index in 0..=((self.high - self.low) / step).round() as u32 {
            let value = self.low + f64::from(index) * step;
            let y = self.y(value);
            writeln!(out, r##"<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#e3e6ea"/>"##)?;
            writeln!(
                out,
                r#"<text x="{}" y="{:.1}" text-anchor="end">{}</text>"#,
                LEFT - 8.0,
                y + 4.0,
                label(value)
            )?;
        }
        Ok(())
    }
}

/// A round step that divides `span` into at most `parts`.
fn round_step(span: f64, parts: f64) -> f64 {
    let least = (span / parts).max(1e-300);
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .into_iter()
        .map(|factor| factor * power)
        .find(|&step| step >= least * 0.999)
        .unwrap_or(10.0 * power)
}

/// A value on an axis, without the noise of floating point.
fn tick(value: f64) -> String {
    let short = |value: f64| Number(format!("{value:.5e}").parse().unwrap_or(value));
    match value {
        1e12.. => format!("{:e}", short(value).0),
        1e9.. => format!("{}G", short(value / 1e9)),
        1e6.. => format!("{}M", short(value / 1e6)),
        1e3.. => format!("{}k", short(value / 1e3)),
        _ => short(value).to_string(),
    }
}

fn escaped(text: &str) -> String {
    let text: String =
        text.chars().filter(|&c| !c.is_control() && !matches!(c, '\u{fffe}' | '\u{ffff}')).take(80).collect();
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

impl Plot {
    pub(super) fn new(options: &Options) -> Self {
        let minimises = is_cost(options.objective);
        Self { epsilon: options.epsilon, minimises, points: Vec::new(), stride: 1 }
    }

    /// Adds the state at the start, or after one more update.
    pub(super) fn record(&mut self, matcher: &Scaled) {
        let (lower, upper) = matcher.bounds();
        let update = self.points.last().map_or(0, |last| last.update + 1);
        let bound = if self.minimises { lower } else { upper };
        self.add(Point { update, weight: matcher.weight(), bound, ratio: text::share(lower, upper) });
        if self.points.len() > MAX_POINTS {
            self.stride *= 2;
            std::mem::take(&mut self.points).into_iter().for_each(|point| self.add(point));
        }
    }

    fn add(&mut self, point: Point) {
        match self.points.last_mut() {
            Some(last) if !last.update.is_multiple_of(self.stride) => {
                *last = Point { ratio: last.ratio.min(point.ratio), ..point }
            }
            _ => self.points.push(point),
        }
    }

    fn updates(&self) -> f64 {
        self.points.last().map_or(0, |last| last.update).max(1) as f64
    }

    fn x(&self, update: f64) -> f64 {
        LEFT + update / self.updates() * (RIGHT - LEFT)
    }

    fn write_curve(&self, out: &mut dyn Write, colour: &str, y: impl Fn(&Point) -> f64) -> io::Result<()> {
        write!(
            out,
            r#"<polyline fill="none" stroke="{colour}" stroke-width="1.6" stroke-linejoin="round" points=""#
        )?;
        self.points
            .iter()
            .try_for_each(|point| write!(out, "{:.1},{:.1} ", self.x(point.update as f64), y(point)))?;
        writeln!(out, r#""/>"#)
    }

    /// Draws the plot, with `steps` as the name of what the run consists of.
    pub(super) fn write(&self, out: &mut dyn Write, title: &str, steps: &str) -> io::Result<()> {
        let title = escaped(title);
        let (weight, bound) =
            if self.minimises { ("cost", "lower bound") } else { ("weight", "upper bound") };
        writeln!(
            out,
            r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{HEIGHT}" viewBox="0 0 {WIDTH} {HEIGHT}" font-family="sans-serif" font-size="12" fill="#444">
<title>{title}: {weight} and {bound}</title>
<rect width="{WIDTH}" height="{HEIGHT}" fill="#fff"/>
<text x="{LEFT}" y="26" font-size="15" fill="#111">{title}</text>"##
        )?;
        for (x, colour, label) in
            [(RIGHT - 190.0, WEIGHT_COLOUR, weight), (RIGHT - 105.0, BOUND_COLOUR, bound)]
        {
            writeln!(
                out,
                r#"<path d="M{x} 42h18" stroke="{colour}" stroke-width="3"/><text x="{}" y="46">{label}</text>"#,
                x + 24.0
            )?;
        }

        let highest = self.points.iter().map(|point| point.bound.max(point.weight)).fold(0.0, f64::max);
        let highest = if highest > 0.0 { highest } else { 1.0 };
        let step = round_step(highest, 6.0);
        let above = Panel { top: 58.0, bottom: 268.0, low: 0.0, high: (highest / step).ceil() * step };
        above.write_grid(out, step, tick)?;
        self.write_curve(out, BOUND_COLOUR, |point| above.y(point.bound))?;
        self.write_curve(out, WEIGHT_COLOUR, |point| above.y(point.weight))?;

        let promised = 1.0 - self.epsilon;
        let gap =
            (1.0 - self.points.iter().map(|point| point.ratio).fold(promised, f64::min)).max(1e-4) * 1.15;
        let step = round_step(gap, 3.0);
        let below = Panel { top: 308.0, bottom: 392.0, low: 1.0 - (gap / step).ceil() * step, high: 1.0 };
        below.write_grid(out, step, |ratio| format!("{}%", tick((1e6 * ratio).round() / 1e4)))?;
        let (y, label) = (below.y(promised), tick(100.0 * promised));
        writeln!(
            out,
            r##"<text x="{LEFT}" y="298">proven share of the optimum, at its lowest</text>
<text x="{RIGHT}" y="298" text-anchor="end">dashed: the guarantee, {label}%</text>
<path d="M{LEFT} {y:.1}H{RIGHT}" stroke="#444" stroke-dasharray="5 4"/>"##
        )?;
        self.write_curve(out, WEIGHT_COLOUR, |point| below.y(point.ratio))?;

        let step = round_step(self.updates(), 8.0).max(1.0);
        for update in (0..=(self.updates() / step) as u32).map(|index| f64::from(index) * step) {
            writeln!(
                out,
                r#"<text x="{:.1}" y="410" text-anchor="middle">{}</text>"#,
                self.x(update),
                tick(update)
            )?;
        }
        writeln!(out, r#"<text x="{}" y="430" text-anchor="middle">{steps}</text>"#, (LEFT + RIGHT) / 2.0)?;
        writeln!(out, "</svg>")
    }
}
