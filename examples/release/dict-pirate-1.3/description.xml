<?xml version="1.0" encoding="UTF-8"?>
<description xmlns="http://openoffice.org/extensions/description/2006"
             xmlns:xlink="http://www.w3.org/1999/xlink">
  <identifier value="org.example.dict-pirate"/>
  <version value="1.3"/>
  <display-name>
    <name lang="en">Pirate words</name>
  </display-name>
  <publisher>
    <name lang="en" xlink:href="https://example.org/">Example Organisation</name>
  </publisher>
</description>
