<?xml version="1.0" encoding="UTF-8"?>
<?part21-header
FILE_DESCRIPTION(('A yard','with one of everything'),'2;1');
FILE_NAME('yard.stp','2026-01-01T00:00:00',('Surveyor'),('Works'),'library','editor','Foreman');
FILE_SCHEMA(('YARD_V2'));
?>
<model xmlns="urn:express:yard_v2" xmlns:tns="urn:express:yard_v2" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance">
  <header>
    <name>yard.stp</name>
    <time_stamp>2026-01-01T00:00:00</time_stamp>
    <author>Surveyor</author>
    <organization>Works</organization>
    <preprocessor_version>library</preprocessor_version>
    <originating_system>editor</originating_system>
    <authorization>Foreman</authorization>
    <documentation>A yard, with one of everything</documentation>
  </header>
  <thing id="i1" name="Crème 'pot'" size="1.5"/>
  <tool id="i2" name="Saw" serial="11"/>
  <thing id="i3" name="Crate" size="2.50E0"/>
  <crew id="i4">
    <members>
      <thing ref="i1" xsi:nil="true"/>
      <tool ref="i2" xsi:nil="true"/>
    </members>
    <spare xsi:type="thing" ref="i3" xsi:nil="true"/>
  </crew>
  <note id="i5">
    <about>
      <thing_set-wrapper>
        <thing ref="i1" xsi:nil="true"/>
        <thing ref="i3" xsi:nil="true"/>
      </thing_set-wrapper>
    </about>
  </note>
  <note id="i6">
    <about>
      <span-wrapper>0.25</span-wrapper>
    </about>
  </note>
  <route id="i7">
    <stops>
      <crew ref="i4" xsi:nil="true"/>
      <thing ref="i1" xsi:nil="true"/>
    </stops>
    <next xsi:type="route" ref="i7" xsi:nil="true"/>
  </route>
  <sample id="i8" whole="-3" amount="2." flag="true" maybe="unknown" title="Title" reach="1." shade="red" run="4 5" tags="a a">
    <bits extraBits="5">A0</bits>
    <grid part21="((1.,2.),())"/>
    <gaps part21="(1,$,3)"/>
  </sample>
  <complexEntity id="i9" entities="base left right">
    <rows tns:arraySize="1 2">
      <tool ref="i2" xsi:nil="true" pos="0 0"/>
      <thing ref="i3" xsi:nil="true" pos="0 1"/>
    </rows>
  </complexEntity>
  <span_gauge id="i10">
    <reading>
      <span-wrapper>2.</span-wrapper>
    </reading>
  </span_gauge>
</model>
