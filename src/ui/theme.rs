//! Fonts, spacing and every colour. The hues are Okabe and Ito's, which stay apart under colour blindness.

use std::sync::Arc;

use egui::{Color32, Context, FontData, FontDefinitions, FontFamily, FontId, TextStyle, Theme, Ui};

use crate::chip::Phase;

const fn rgb(hex: u32) -> Color32 {
    Color32::from_rgb((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

pub struct Palette {
    pub text: Color32,
    pub weak: Color32,
    pub panel: Color32,
    /// Behind plots and drawings.
    pub paper: Color32,
    pub grid: Color32,
    pub outline: Color32,
    pub accent: Color32,
    pub good: Color32,
    pub warning: Color32,
    pub error: Color32,
    /// Cursors, the past moment on show, and whatever a lesson points at.
    pub marker: Color32,
    pub traces: [Color32; 6],
    /// Fills for the phases of a charge, in their order.
    phases: [Color32; 7],
}

const DARK: Palette = Palette {
    text: rgb(0xdfe4ea),
    weak: rgb(0x9aa5b1),
    panel: rgb(0x1d2228),
    paper: rgb(0x12161b),
    grid: rgb(0x272e36),
    outline: rgb(0x5b6673),
    accent: rgb(0x56b4e9),
    good: rgb(0x2fc79a),
    warning: rgb(0xf0b23c),
    error: rgb(0xff8552),
    marker: rgb(0xe79ac5),
    traces: [rgb(0x56b4e9), rgb(0xe69f00), rgb(0x2fc79a), rgb(0xe79ac5), rgb(0xf0e442), rgb(0xff8552)],
    phases: [rgb(0x3d444d), rgb(0x6b6414), rgb(0x7a4564), rgb(0x1b5f8c), rgb(0x55479b), rgb(0x0c6b50), rgb(0x9c3512)],
};

const LIGHT: Palette = Palette {
    text: rgb(0x1b2026),
    weak: rgb(0x57616c),
    panel: rgb(0xf1f3f5),
    paper: rgb(0xffffff),
    grid: rgb(0xe3e7eb),
    outline: rgb(0x98a2ad),
    accent: rgb(0x0068a5),
    good: rgb(0x007a59),
    warning: rgb(0x8f5c00),
    error: rgb(0xb93c00),
    marker: rgb(0xa83a7c),
    traces: [rgb(0x0068a5), rgb(0xa86a00), rgb(0x007a59), rgb(0xa83a7c), rgb(0x6b6400), rgb(0xc24a00)],
    phases: [rgb(0xd3d8dd), rgb(0xf3eb8f), rgb(0xeec3db), rgb(0xa8d8f3), rgb(0xc9c0f2), rgb(0x96dcc3), rgb(0xf7ab86)],
};

impl Palette {
    pub fn of(ui: &Ui) -> &'static Self {
        if ui.visuals().dark_mode { &DARK } else { &LIGHT }
    }

    /// A fill that [`Self::text`] reads well on.
    pub fn phase(&self, phase: Phase) -> Color32 {
        self.phases[phase as usize]
    }

    pub fn trace(&self, index: usize) -> Color32 {
        self.traces[index % self.traces.len()]
    }
}

/// For labels inside plots and drawings.
pub fn small() -> FontId {
    FontId::proportional(11.0)
}

pub fn body() -> FontId {
    FontId::proportional(13.0)
}

pub fn install(ctx: &Context) {
    let mut fonts = FontDefinitions::default();
    // The default fonts lack arrows, Greek and mathematical signs.
    fonts.font_data.insert("dejavu".into(), Arc::new(FontData::from_static(dejavu::sans::regular())));
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        fonts.families.entry(family).or_default().insert(1, "dejavu".into());
    }
    ctx.set_fonts(fonts);

    for (theme, palette) in [(Theme::Dark, &DARK), (Theme::Light, &LIGHT)] {
        ctx.style_mut_of(theme, |style| {
            style.text_styles.extend([
                (TextStyle::Small, small()),
                (TextStyle::Body, body()),
                (TextStyle::Button, body()),
                (TextStyle::Heading, FontId::proportional(17.0)),
                (TextStyle::Monospace, FontId::monospace(12.0)),
            ]);
            style.spacing.item_spacing = egui::vec2(6.0, 4.0);
            style.spacing.button_padding = egui::vec2(6.0, 2.0);
            style.spacing.tooltip_width = 380.0;
            style.spacing.scroll = egui::style::ScrollStyle { bar_width: 6.0, ..egui::style::ScrollStyle::solid() };
            style.interaction.tooltip_delay = 0.35;
            let visuals = &mut style.visuals;
            (visuals.panel_fill, visuals.window_fill, visuals.extreme_bg_color) =
                (palette.panel, palette.panel, palette.paper);
            (visuals.warn_fg_color, visuals.error_fg_color, visuals.hyperlink_color) =
                (palette.warning, palette.error, palette.accent);
            visuals.weak_text_color = Some(palette.weak);
            visuals.widgets.noninteractive.fg_stroke.color = palette.text;
            visuals.widgets.inactive.fg_stroke.color = palette.text;
            let button = palette.panel.lerp_to_gamma(palette.outline, 0.33);
            (visuals.widgets.inactive.weak_bg_fill, visuals.widgets.inactive.bg_fill) = (button, button);
            visuals.selection.bg_fill = palette.phase(Phase::Active);
            visuals.selection.stroke.color = palette.text;
        });
    }
}

pub fn icon() -> egui::IconData {
    const SIDE: u32 = 128;
    let tree =
        resvg::usvg::Tree::from_str(include_str!("../../assets/icon.svg"), &Default::default(), &Default::default());
    let (Ok(tree), Some(mut pixels)) = (tree, resvg::tiny_skia::Pixmap::new(SIDE, SIDE)) else {
        return Default::default();
    };
    let scale = SIDE as f32 / tree.size().width();
    resvg::render(&tree, resvg::tiny_skia::Transform::from_scale(scale, scale), &mut pixels.as_mut());
    egui::IconData { rgba: pixels.take(), width: SIDE, height: SIDE }
}
