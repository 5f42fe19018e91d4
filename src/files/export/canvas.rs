//! The few SVG shapes that pictures are made of. It uses no ids or style sheet, so several can share an HTML page.

use super::xml_text;

pub const INK: &str = "#1f2328";
pub const FAINT_INK: &str = "#59636e";
pub const GRID: &str = "#e4e7eb";
pub const FRAME: &str = "#9aa3ad";
/// From Okabe and Ito's palette, which survives colour blindness; those that read well on white.
pub const COLOURS: [&str; 5] = ["#0072b2", "#d55e00", "#00805d", "#b0508a", "#9c6b00"];

/// Position on the page: right, and down.
pub type At = (f64, f64);

#[derive(Clone, Copy)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

#[derive(Clone, Copy)]
pub struct Pen {
    pub colour: &'static str,
    pub width: f64,
    pub dashed: bool,
}

impl Pen {
    pub const fn solid(colour: &'static str, width: f64) -> Self {
        Self { colour, width, dashed: false }
    }

    pub const fn dashed(colour: &'static str) -> Self {
        Self { colour, width: 0.8, dashed: true }
    }
}

#[derive(Clone, Copy)]
pub struct Font {
    pub size: f64,
    pub colour: &'static str,
    pub anchor: &'static str,
    pub bold: bool,
}

impl Font {
    pub const SMALL: Self = Self { size: 11.0, colour: FAINT_INK, anchor: "start", bold: false };
    pub const BODY: Self = Self { size: 12.0, colour: INK, ..Self::SMALL };
    pub const TITLE: Self = Self { size: 17.0, bold: true, ..Self::BODY };

    pub fn centred(self) -> Self {
        Self { anchor: "middle", ..self }
    }

    pub fn ending(self) -> Self {
        Self { anchor: "end", ..self }
    }

    pub fn coloured(self, colour: &'static str) -> Self {
        Self { colour, ..self }
    }

    /// A little more than DejaVu Sans takes, which is the widest of the likely fonts.
    pub fn width(self, text: &str) -> f64 {
        let em = |letter| match letter {
            ' ' | '.' | ',' | ':' | ';' | 'i' | 'j' | 'l' | 't' | 'f' | 'r' | '-' | '(' | ')' => 0.39,
            'm' | 'w' | 'M' | 'W' | '%' | '\u{2000}'.. => 1.0,
            'A'..='Z' => 0.72,
            _ => 0.64,
        };
        text.chars().map(em).sum::<f64>() * self.size * if self.bold { 1.13 } else { 1.0 }
    }

    /// The text, cut short with an ellipsis if it is wider than `room`.
    pub fn fit(self, text: &str, room: f64) -> String {
        if self.width(text) <= room {
            return text.into();
        }
        let mut left = room - self.width("…");
        let fits = |letter: &char| {
            left -= self.width(letter.encode_utf8(&mut [0; 4]));
            left >= 0.0
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }

    /// Breaks the text between words.
    pub fn wrap(self, text: &str, room: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ') {
            match lines.last_mut() {
                Some(line) if self.width(line) + self.width(" ") + self.width(word) <= room => {
                    *line += &format!(" {word}")
                }
                _ => lines.push(self.fit(word, room)),
            }
        }
        lines
    }
}

#[derive(Default)]
pub struct Canvas {
    body: String,
}

impl Canvas {
    /// `at` is halfway up the small letters.
    pub fn text(&mut self, (x, y): At, font: Font, text: &str) {
        let Font { size, colour, anchor, bold } = font;
        let (y, weight) = (y + size * 0.35, if bold { r#" font-weight="bold""# } else { "" });
        self.body += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" fill=\"{colour}\" text-anchor=\"{anchor}\"{weight}>{}</text>\n",
            xml_text(text)
        );
    }

    pub fn line(&mut self, points: impl IntoIterator<Item = At>, Pen { colour, width, dashed }: Pen) {
        let dashes = if dashed { r#" stroke-dasharray="4 3""# } else { "" };
        self.body += &format!(
            "<polyline fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"{dashes} points=\"{}\"/>\n",
            coordinates(points)
        );
    }

    pub fn shape(&mut self, corners: impl IntoIterator<Item = At>, colour: &str, opacity: f64) {
        self.body +=
            &format!("<polygon fill=\"{colour}\" fill-opacity=\"{opacity}\" points=\"{}\"/>\n", coordinates(corners));
    }

    pub fn fill(&mut self, area: Area, colour: &str, opacity: f64) {
        self.shape(area.outline(), colour, opacity);
    }

    pub fn frame(&mut self, area: Area) {
        self.line(area.outline(), Pen::solid(FRAME, 0.8));
    }

    pub fn across(&mut self, area: Area, y: f64, pen: Pen) {
        self.line([(area.left, y), (area.right, y)], pen);
    }

    pub fn down(&mut self, area: Area, x: f64, pen: Pen) {
        self.line([(x, area.top), (x, area.bottom)], pen);
    }

    /// Labels in the right margin of `area`, each as near to its height as the others allow. One whose height is
    /// outside the area gets an arrow.
    pub fn margin_labels(&mut self, area: Area, room: f64, mut labels: Vec<(f64, String)>) {
        const PITCH: f64 = 12.5;
        labels.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut lowest = area.top + 4.0 - PITCH;
        for (index, (y, text)) in labels.iter().enumerate() {
            lowest = y.min(area.bottom - 4.0 - PITCH * (labels.len() - 1 - index) as f64).max(lowest + PITCH);
            if (area.top..=area.bottom).contains(y) {
                self.line([(area.right, *y), (area.right + 10.0, lowest)], Pen::solid(FRAME, 0.8));
            } else {
                self.text((area.right + 2.0, lowest), Font::SMALL, if *y < area.top { "↑" } else { "↓" });
            }
            self.text((area.right + 12.0, lowest), Font::SMALL, &Font::SMALL.fit(text, room - 14.0));
        }
    }

    pub fn finish(self, title: &str, (width, height): At) -> String {
        let (title, height) = (xml_text(title), height.ceil());
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             role=\"img\" font-family=\"'DejaVu Sans', Verdana, sans-serif\" stroke-linejoin=\"round\">\n\
             <title>{title}</title>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
            self.body
        )
    }
}

impl Area {
    fn outline(self) -> [At; 5] {
        let Self { left, top, right, bottom } = self;
        [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
    }
}

fn coordinates(points: impl IntoIterator<Item = At>) -> String {
    points.into_iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect::<Vec<_>>().join(" ")
}
