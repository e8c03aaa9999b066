//! A front end spells the settings of a message, and nothing else in it.

use tmp_reader::{ReadOptions, Setting, YardRules, read};

fn keyword(setting: Setting, value: Option<&str>) -> String {
    format!("{}={}", setting.keyword(), value.unwrap_or(""))
}

#[test]
fn an_error_names_the_setting_that_settles_it() {
    let error = read("--sheet", b"block,cars\nA,3\n", &ReadOptions::default()).unwrap_err();
    assert_eq!(error.settings(), [Setting::CountColumn]);
    assert_eq!(error.message().to_string(), error.to_string());
    let spelled = error.message().spell(keyword);
    assert!(spelled.starts_with("--sheet, line 1: "), "{spelled}");
    assert!(spelled.ends_with("count_column=2 if it is, or count_column=none"), "{spelled}");
}

#[test]
fn a_label_that_looks_like_a_flag_stays_as_it_is() {
    let document = read("-", b"--exact-labels, --EXACT-labels", &ReadOptions::default()).unwrap();
    assert_eq!(
        document.messages[0].spell(keyword),
        "\"--exact-labels\" and \"--EXACT-labels\" are taken as one destination; \
         exact_labels= keeps them apart"
    );
    assert_eq!(document.notes, [document.messages[0].to_string()]);
}

#[test]
fn a_fault_in_an_order_names_its_setting() {
    let error = YardRules::default().add_order("A,,B").unwrap_err();
    assert_eq!(error.to_string(), "--order: \"A,,B\" has a blank name");
    assert_eq!(error.settings(), [Setting::Order]);
}
