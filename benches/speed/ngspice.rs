//! The same cases for ngspice.

use std::process::Command;

use crate::median;

/// The reference cell under an ideal 250 mA, 4.2 V charger: the cell's voltage behind R0 is a source, as is the charger.
const CCCV: &str = "\
* CC/CV charge of a 500 mAh cell
.func rest(s) {pwl(s, 0,3, 0.05,3.45, 0.1,3.62, 0.2,3.72, 0.3,3.77, 0.4,3.8, 0.5,3.84, 0.6,3.89, 0.7,3.96, 0.8,4.03, 0.9,4.11, 1,4.2, 1.05,4.3)}
Bcharger 0 feed I = min(0.25, (4.2 - v(inner)) / 0.15)
Vmeter feed pack 0
Rseries pack inner 0.15
Rlag inner rested 0.1
Clag inner rested 600 ic=0
Brest rested 0 V = rest(v(charge))
Fcount 0 charge Vmeter 1
Ccount charge 0 1800 ic=0.1
.options reltol=1e-3
.control
repeat SOLVES
  destroy all
  tran 75 9500 0 75 uic
end
quit
.endc
.end
";

/// Only the last millisecond is stored, so that memory does not slow it.
const PULSES: &str = "\
* One minute of 2 A pulses into a 2 Ah cell
Ipulses 0 feed pulse(0 2 0 1u 1u 285u 4576u)
Vmeter feed pack 0
Rseries pack inner 0.03
Rlag inner rested 0.02
Clag inner rested 1500 ic=0
Brest rested 0 V = 1.2 + v(charge) / 4
Fcount 0 charge Vmeter 1
Ccount charge 0 7200 ic=0.5
.control
save v(charge)
tran 4576u 60 59.999 4576u uic
quit
.endc
.end
";

/// The median time of a whole ngspice process on this netlist, in seconds.
pub fn run_s(netlist: &str) -> f64 {
    let folder = tempfile::tempdir().expect("there is a temporary folder");
    let path = folder.path().join("case.cir");
    std::fs::write(&path, netlist).expect("the netlist is written");
    median(|| {
        let output = Command::new("ngspice").arg("-b").arg(&path).output().expect("ngspice is installed");
        let printed = String::from_utf8_lossy(&output.stdout);
        assert!(
            printed.contains("No. of Data Rows"),
            "ngspice solved nothing: {printed}{}",
            String::from_utf8_lossy(&output.stderr)
        );
    })
}

/// One more solve in a process that is already running.
pub fn cccv_s() -> f64 {
    let [few, many] = ["1", "201"].map(|solves| run_s(&CCCV.replace("SOLVES", solves)));
    (many - few) / 200.0
}

pub fn minute_of_pulses_s() -> f64 {
    run_s(PULSES)
}
