//! The directives that choose the language: `#version`, `#extension` and `#pragma`.

use crate::{
    glsl::{
        compilation::Compilation,
        dialect::{Behaviour, Version, rule},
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
    let supported = compilation.dialect.supported_versions();
    let asked = spellings(&compilation.names, rest).join(" ");
    let Some(&version) = supported.iter().find(|version| version.0.to_string() == asked) else {
        let supported = supported.iter().map(Version::to_string).collect::<Vec<_>>().join(" and ");
        return Err(mistake!(
            position,
            "`#version {}` is not supported: this context has GLSL {supported}",
            Short(&asked)
        ));
    };
    compilation.dialect.version = version;
    Ok(())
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
            let is_allowed = compilation.dialect.stage != Stage::Fragment;
            ensure!(is_allowed, directive, "`#pragma STDGL invariant(all)` is not allowed in fragment shaders");
            compilation.pragmas.is_all_invariant = true;
        }
        _ => {}
    }
    Ok(())
}
