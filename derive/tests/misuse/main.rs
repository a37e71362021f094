//! Each misuse of the derive is a compile error that says what to do. The derive goes by the names of types, so the
//! cases declare their own `Field` and `Extra`.

#[test]
fn misuse_is_explained() {
    trybuild::TestCases::new().compile_fail("tests/misuse/cases/*.rs");
}
