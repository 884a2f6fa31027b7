<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006">
  <identifier value="org.example.two-macros"/>
  <version value="1.0"/>
  <display-name>
    <name lang="en">Two macros</name>
  </display-name>
</description>
