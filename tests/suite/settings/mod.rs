//! `oxtpack settings`.

mod profile;
mod search;

use crate::support::*;

/// A small office, with the names of a real one.
const REGISTRY: &str = r#"<oor:data xmlns:oor="http://openoffice.org/2001/registry" xmlns:xs="http://www.w3.org/2001/XMLSchema">
<oor:component-schema oor:package="org.openoffice.Office" oor:name="Common">
 <templates>
  <group oor:name="Pair"><prop oor:name="ReplaceFont" oor:type="xs:string"/><prop oor:name="Always" oor:type="xs:boolean"><value>false</value></prop></group>
 </templates>
 <component>
  <group oor:name="Misc">
   <prop oor:name="ShowTipOfTheDay" oor:type="xs:boolean"><value>true</value></prop>
   <prop oor:name="FirstRun" oor:type="xs:boolean"><value>true</value></prop>
   <prop oor:name="SymbolStyle" oor:type="xs:string"><value>auto</value></prop>
   <prop oor:name="Colour" oor:type="xs:int"><value>0xffffffff</value></prop>
   <prop oor:name="Ratio" oor:type="xs:double"><value>2</value></prop>
   <prop oor:name="Sizes" oor:type="oor:int-list"><value oor:separator=",">1,2</value></prop>
   <prop oor:name="Bytes" oor:type="xs:hexBinary"><value>00ff</value></prop>
   <prop oor:name="Title" oor:type="xs:string" oor:localized="true"/>
   <prop oor:name="Fixed" oor:type="xs:short"><value>1</value></prop>
   <prop oor:name="Persona" oor:type="xs:string"/>
   <prop oor:name="Novel" oor:type="xs:string"/>
   <set oor:name="Pairs" oor:node-type="Pair"/>
  </group>
  <group oor:name="Passwords"><prop oor:name="HasMaster" oor:type="xs:boolean"/></group>
  <group oor:name="Font"><group oor:name="Substitution"><set oor:name="FontPairs" oor:node-type="Pair"/></group></group>
 </component>
</oor:component-schema>
<oor:component-data oor:package="org.openoffice.Office" oor:name="Common"><node oor:name="Misc">
 <prop oor:name="Fixed" oor:finalized="true"><value>3</value></prop>
 <prop oor:name="Title"><value xml:lang="en-US">"A"&#10;\&#x202e;</value><value xml:lang="de">B</value></prop>
 <node oor:name="Pairs"><node oor:name="a/b's" oor:op="replace"/></node>
</node></oor:component-data></oor:data>"#;

fn with_small_office() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.mkdir("office/share/extensions");
    sandbox.write("office/share/registry/main.xcd", REGISTRY);
    sandbox
}

/// Pastes the lines into a config, which must pass.
#[track_caller]
fn assert_taken(sandbox: &Sandbox, lines: &str, flags: &str) {
    let head = "[[extension]]\nidentifier = \"org.example.house\"\nversion = \"1.0\"\n[extension.settings]\n";
    sandbox.write("oxtpack.toml", format!("{head}{lines}"));
    assert_eq!(
        findings(&sandbox.json(0, &format!("check {flags}"))),
        [""; 0]
    );
}
