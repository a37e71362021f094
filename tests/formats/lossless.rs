//! What the formats that do not normalize have in common.

use omtsf::ErrorKind;

for_formats!(compact_binary = "compact_binary", nomad = "nomad", objser = "objser" => {
    #[test]
    fn some_around_a_null_is_refused() {
        for refused in [format::to_vec(&Some(None::<u8>)), format::to_vec(&[Some(())])] {
            assert_eq!(refused.unwrap_err().kind(), ErrorKind::Unsupported);
        }
    }

    #[test]
    fn unpack_names_the_floats_that_json_lacks() {
        let bytes = format::to_vec(&(f64::NAN, f32::INFINITY, f64::NEG_INFINITY, 0.1_f32)).unwrap();
        let unpacked = serde_json::to_string(&format::Options::new().unpack(&bytes).unwrap()).unwrap();
        assert_eq!(unpacked, r#"["NaN","Infinity","-Infinity",0.10000000149011612]"#);
    }
});
