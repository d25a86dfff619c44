//! The page. Its worker loads the same program.

fn main() {
    lidgpr::ui::start();
}
