<?xml version="1.0"?><!DOCTYPE nta [<!ENTITY two "2">]>
<nta><declaration>clock x; int[0,&two;] n; <![CDATA[bool low() { return n < 2; }]]></declaration>
<template><name>P</name><parameter>int k</parameter><location id="a" x="0" y="0"><name>a</name><label kind="invariant">x &lt;= 1</label></location>
<location id="b"><urgent/></location><init ref="a"/>
<transition><source ref="a"/><target ref="b"/><label kind="guard">low() // yet</label><label kind="assignment">n++,&#10;x = 0</label></transition>
<transition><source ref="b"/><target ref="a"/><label kind="comments">back</label><nail x="1" y="2"/></transition></template>
<system>Q = P(1); system Q;
//zonelab| check reach Q.a</system></nta>
/*
d\u00e9but
*/
E<> n == \
2
//NO_QUERY
A<> n == 1
