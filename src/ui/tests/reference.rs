use super::Window;
use crate::ui::desk::Tab;
use crate::ui::shell::actions::Action;

#[test]
fn the_reference_opens_on_the_benchs_part_and_marks_what_is_assumed() {
    let mut window = Window::on_preset("chemistry-detection");
    window.press(Action::Show(Tab::Reference));
    // V_MCV is 2 V ± 0.75 %.
    assert!(window.shows("1.985 V") && window.shows("2.015 V"));
    window.click("Section Assumed or unclear");
    assert!(window.shows("Assumed: ") && window.shows("Datasheet unclear: "));
    window.click("Compare the parts");
    assert!(window.shows("40, 80 or 160 min"));
    window.click("bq77PL157");
    window.click("Section Pins");
    assert!(window.shows("LVIN"));
    window.click("Section States");
    assert!(window.shows("recovering"));
}
