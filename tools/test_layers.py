"""The check on imports finds each kind of fault, and passes what only looks like one."""

import unittest

from layers import faults, read_layers

LAYERS = read_layers("## Layers\n| in `src/` | job |\n|---|---|\n| `top/` | |\n| `left/`, `right.rs` | |\n## Next\n")
CLEAN = {
    "lib.rs": "mod top; mod left; mod right; pub use top::Roof;",
    "top/mod.rs": "use crate::{left::{self, A}, right::R}; pub struct Roof;",
    "left/mod.rs": "mod a; mod b; pub use a::A; pub use b::B;\n#[cfg(test)]\nmod tests;",
    "left/a.rs": "use super::B; use crate::right::R; pub struct A;",
    "left/b.rs": "pub struct B;",
    "left/tests.rs": "use crate::top::Roof;",
    "right.rs": "pub struct R;",
}


def with_code(file, code):
    return faults(CLEAN | {file: CLEAN.get(file, "") + code}, LAYERS)


class Layers(unittest.TestCase):
    def assert_fault(self, file, code, words):
        found = with_code(file, code)
        self.assertTrue(any(words in fault for fault in found), f"{code} gave {found}")

    def test_a_sound_crate_passes(self):
        self.assertEqual(faults(CLEAN, LAYERS), [])

    def test_an_upward_import_fails_however_it_is_written(self):
        for code in [
            "use crate::top::Roof;",
            "use crate::{\n top::{self as t},\n};",
            "use crate::top::*;",
            "use super::super::top::Roof as Lid;",
            "use crate::Roof;",
            "fn f() -> Vec<crate::top::Roof> {}",
            "fn f() { let quote = '\"'; crate::top::Roof::new() }",
            "mod inner { use super::super::super::top::Roof; }",
            "macro_rules! m { () => { $crate::top::made_by_a_macro() } }",
            "#[cfg(test)] mod tests { fn f() {} } use crate::top::Roof;",
            "#[cfg(any(test, unix))] use crate::top::Roof;",
        ]:
            self.assert_fault("left/b.rs", code, "`left` imports `top`, which is above it")

    def test_cycles_between_files_fail(self):
        self.assert_fault("left/b.rs", "use super::a::A;", "left/b.rs:1 uses super::a::A from left/a.rs")
        self.assert_fault("left/b.rs", "use super::A;", "A cycle")

    def test_a_child_may_not_use_a_parent_that_uses_it(self):
        changed = {"left/mod.rs": CLEAN["left/mod.rs"] + "fn helper() {}", "left/b.rs": "use super::helper; struct B;"}
        self.assertIn("A cycle", faults(CLEAN | changed, LAYERS)[0])

    def test_a_cycle_between_folders_fails_though_no_files_form_one(self):
        self.assert_fault("right.rs", "use crate::left::B;", "A cycle")

    def test_a_module_without_a_layer_fails(self):
        self.assert_fault("loose.rs", "", "`loose` has no row")

    def test_comments_text_and_tests_are_not_imports(self):
        for code in [
            "// crate::top::Roof",
            "/* crate::top::Roof */",
            'const S: &str = "\\" crate::top::Roof";',
            'const S: &str = r#"" crate::top::Roof"#;',
            "#[cfg(test)] mod tests { use crate::top::Roof; }",
            "pub(in crate::left) fn f<'a>(x: &'a u8) {}",
            "mod inner { use super::*; }",
        ]:
            self.assertEqual(with_code("left/b.rs", code), [], code)
