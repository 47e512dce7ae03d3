pub fn rust() -> String {
    let doc = roxmltree::Document::parse(std::str::from_utf8(khronos_api::GL_XML).unwrap().trim_start_matches('\u{feff}')).unwrap();
    let mut out = String::new();
    for e in doc.descendants().filter(|n| n.has_tag_name("enum") && n.attribute("api") != Some("gles2")) {
        let (Some(name), Some(value)) = (e.attribute("name"), e.attribute("value")) else { continue };
        if value.starts_with('-') || value.len() > 10 { continue; }
        let name = &name[3..];
        let lead = if name.starts_with(|c: char| c.is_ascii_digit()) { "_" } else { "" };
        out += &format!("pub const {lead}{name}: u32 = {value};\n");
    }
    out + "pub fn name_of(_: u32) -> Option<&'static str> { None }\n"
}
