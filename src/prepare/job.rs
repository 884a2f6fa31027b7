//! The files that have the office run a Python job of ours at each start.

use crate::extension::url;

/// Of the job and of its implementation. No two identifiers get the same.
pub(super) fn name(prefix: &str, identifier: &str) -> String {
    let encoded = url::encode(identifier).replace('_', "%5F");
    prefix.to_owned() + &encoded.replace('/', "%2F").replace('%', "_")
}

pub(super) fn components(job: &str, file: &str) -> String {
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<components xmlns="http://openoffice.org/2010/uno-components">
  <component loader="com.sun.star.loader.Python" uri="{file}">
    <implementation name="{job}"/>
  </component>
</components>
"#
    )
}

/// Each argument is a name, a type and a value in XML. `namespaces` declares the types' prefixes.
pub(super) fn settings(job: &str, namespaces: &str, arguments: &[(&str, &str, String)]) -> String {
    let arguments = String::from_iter(arguments.iter().map(|(name, kind, value)| {
        format!(
            r#"
        <prop oor:name="{name}" oor:op="fuse" oor:type="{kind}"><value>{value}</value></prop>"#
        )
    }));
    format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<oor:component-data xmlns:oor="http://openoffice.org/2001/registry"{namespaces} oor:package="org.openoffice.Office" oor:name="Jobs">
  <node oor:name="Jobs">
    <node oor:name="{job}" oor:op="replace">
      <prop oor:name="Service"><value>{job}</value></prop>
      <node oor:name="Arguments">{arguments}
      </node>
    </node>
  </node>
  <node oor:name="Events">
    <node oor:name="OnStartApp" oor:op="fuse">
      <node oor:name="JobList"><node oor:name="{job}" oor:op="replace"/></node>
    </node>
  </node>
</oor:component-data>
"#
    )
}
