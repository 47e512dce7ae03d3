//! The directives that choose the language: `#version`, `#extension` and `#pragma`.

use crate::{
    gl::Features,
    glsl::{
        compilation::Compilation,
        dialect::{Behaviour, Dialect, Language, rule},
        messages::{Result, Short, ensure, mistake},
        names::Names,
        source::Position,
        token::Token,
    },
    shader::Stage,
};

fn spellings<'a>(names: &'a Names, tokens: &[Token]) -> Vec<&'a str> {
    tokens.iter().map(|token| &names[token.spelling]).collect()
}

pub fn version(compilation: &mut Compilation, directive: Position, rest: &[Token]) -> Result {
    let position = rest.first().map_or(directive, |token| token.position);
    let (number, profile) = rest.split_at(rest.len().min(1));
    let [number, profile] = [number, profile].map(|tokens| spellings(&compilation.names, tokens).join(" "));
    let (features, is_marked_es) = (compilation.dialect.features, profile == "es");
    let is_asked =
        |language: &Language| language.version.0.to_string() == number && language.is_marked_es() == is_marked_es;
    let Some(language) = Language::all(features).find(is_asked) else {
        let asked = spellings(&compilation.names, rest).join(" ");
        return Err(mistake!(
            position,
            "`#version {}` is not supported: this context has {}",
            Short(&asked),
            supported(features)
        ));
    };
    compilation.dialect.language = language;
    match rest.get(1) {
        Some(first) if !is_marked_es => choose_profile(compilation, &profile, first.position),
        _ => Ok(()),
    }
}

fn supported(features: Features) -> String {
    let (es, desktop): (Vec<_>, Vec<_>) = Language::all(features).partition(|language| language.is_es());
    let describe = |languages: &Vec<Language>| match &languages[..] {
        [first, .., last] => Some(format!("{first} to {}", last.version)),
        only => only.first().map(Language::to_string),
    };
    [desktop, es].iter().filter_map(describe).collect::<Vec<_>>().join(" and ")
}

fn choose_profile(compilation: &mut Compilation, profile: &str, position: Position) -> Result {
    ensure!(matches!(profile, "core" | "compatibility"), position, "`{}` is not core or compatibility", Short(profile));
    compilation.require(rule::PROFILES, position, "a profile")?;
    let dialect = &mut compilation.dialect;
    dialect.asks_for_compatibility = profile == "compatibility";
    let is_supported = !dialect.asks_for_compatibility || dialect.supports_compatibility();
    ensure!(is_supported, position, "this context has only the core profile");
    Ok(())
}

/// The macros that come with the shader's version and profile.
pub fn macros_of(dialect: &Dialect) -> impl Iterator<Item = &'static str> {
    let macros = [
        ("GL_ES", dialect.language.is_es()),
        ("GL_FRAGMENT_PRECISION_HIGH", dialect.has(rule::PRECISIONS)),
        ("GL_core_profile", dialect.has(rule::PROFILES)),
        ("GL_compatibility_profile", dialect.asks_for_compatibility),
    ];
    macros.into_iter().filter_map(|(name, is_defined)| is_defined.then_some(name))
}

pub fn extension(compilation: &mut Compilation, directive: Position, rest: &[Token]) -> Result {
    let [name, ":", word] = spellings(&compilation.names, rest)[..] else {
        return Err(mistake!(directive, "expected `#extension NAME : BEHAVIOUR` and nothing more"));
    };
    let behaviour = match word {
        "require" | "enable" => Behaviour::Enable,
        "warn" => Behaviour::Warn,
        "disable" => Behaviour::Disable,
        _ => return Err(mistake!(rest[2].position, "`{}` is not require, enable, warn or disable", Short(word))),
    };
    let mut extensions = compilation.dialect.supported_extensions();
    if name == "all" {
        ensure!(behaviour != Behaviour::Enable, rest[2].position, "a shader cannot {word} all extensions");
    } else {
        extensions.retain(|extension| extension.name() == name);
        if extensions.is_empty() {
            let mistake = mistake!(rest[0].position, "the extension `{}` is not supported", Short(name));
            if word == "require" {
                return Err(mistake);
            }
            compilation.warning(&mistake);
        }
    }
    for extension in extensions {
        compilation.dialect.set_behaviour(extension, behaviour);
    }
    Ok(())
}

pub fn pragma(compilation: &mut Compilation, directive: Position, rest: &[Token], is_in_function: bool) -> Result {
    match spellings(&compilation.names, rest)[..] {
        [name @ ("optimize" | "debug"), "(", "on" | "off", ")"] if is_in_function => {
            return Err(mistake!(directive, "`#pragma {name}` is not allowed inside a function"));
        }
        ["optimize", "(", setting @ ("on" | "off"), ")"] => compilation.pragmas.is_unoptimised = setting == "off",
        ["STDGL", "invariant", "(", "all", ")"] if compilation.dialect.has(rule::INVARIANCE) => {
            let is_allowed =
                compilation.dialect.stage != Stage::Fragment || compilation.dialect.language.version.0 == 100;
            ensure!(is_allowed, directive, "`#pragma STDGL invariant(all)` is not allowed in fragment shaders");
            compilation.pragmas.is_all_invariant = true;
        }
        _ => {}
    }
    Ok(())
}
