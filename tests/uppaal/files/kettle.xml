<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.6//EN' 'http://www.it.uu.se/research/group/darts/uppaal/flat-1_6.dtd'>
<nta>
	<declaration>// A kettle, and two who want tea. 5 € each.
typedef int[0,1] guest_t;
chan press[guest_t];
broadcast chan whistle;
int[0,2] cups;</declaration>
	<template>
		<name x="5" y="5">Kettle</name>
		<declaration>clock x;

bool isFull() {
	return cups &gt;= 2; /* no more */
}</declaration>
		<location id="id0" x="0" y="0" color="#00ff80">
			<name x="-17" y="-34">cold</name>
			<label kind="exponentialrate" x="-17" y="17">1:2</label>
			<label kind="comments" x="-85" y="51">Starts here.

Even */ is fine.</label>
		</location>
		<location id="id1" x="238" y="0">
			<name x="221" y="-34">select</name>
			<label kind="invariant" x="221" y="17">x &lt;= 5 // at the latest</label>
			<label kind="testcodeEnter">assert(a * b == 100%);
done();</label>
		</location>
		<location id="id2" x="238" y="170">
			<committed/>
		</location>
		<branchpoint id="id3" x="119" y="170"/>
		<init ref="id0"/>
		<transition color="#ff0000" controllable="false">
			<source ref="id0"/>
			<target ref="id1"/>
			<label kind="select" x="68" y="-85">g : guest_t</label>
			<label kind="guard" x="68" y="-68"><![CDATA[!isFull() && cups < 2]]></label>
			<label kind="synchronisation" x="68" y="-51">press[g]?</label>
			<label kind="assignment" x="68" y="-34">x = 0</label>
			<label kind="comments">Either guest may press.</label>
		</transition>
		<transition>
			<source ref="id1"/>
			<target ref="id2"/>
			<label kind="guard" x="255" y="51">x &gt;= 3 &amp;&amp; // boiling
cups &lt; 2</label>
			<label kind="synchronisation" x="255" y="85">whistle!</label>
			<nail x="289" y="34"/>
			<nail x="289" y="136"/>
		</transition>
		<transition>
			<source ref="id2"/>
			<target ref="id3"/>
		</transition>
		<transition>
			<source ref="id3"/>
			<target ref="id0"/>
			<label kind="assignment" x="68" y="85">cups++</label>
			<label kind="probability" x="68" y="102">9</label>
		</transition>
		<transition>
			<source ref="id3"/>
			<target ref="id0"/>
			<label kind="probability" x="-17" y="153">1</label>
			<nail x="0" y="170"/>
		</transition>
	</template>
	<template>
		<name>Guest</name>
		<parameter>const guest_t me // which one</parameter>
		<location id="id4" x="0" y="0">
			<name x="-17" y="-34">thirsty</name>
		</location>
		<location id="id5" x="170" y="0">
			<name x="153" y="-34">waiting</name>
		</location>
		<init ref="id4"/>
		<transition>
			<source ref="id4"/>
			<target ref="id5"/>
			<label kind="synchronisation" x="51" y="-25">press[me]!</label>
		</transition>
		<transition>
			<source ref="id5"/>
			<target ref="id4"/>
			<label kind="synchronisation" x="51" y="59">whistle?</label>
			<nail x="85" y="51"/>
		</transition>
	</template>
	<instantiation>K = Kettle();</instantiation>
	<system>system K, Guest;
// That is all.</system>
	<queries>
		<query>
			<formula/>
			<comment>Safety</comment>
		</query>
		<query>
			<formula>E&lt;&gt; cups == 2</formula>
			<comment>Both get tea. /* Really */</comment>
			<result outcome="failure" type="quality" timestamp="2020-01-01 00:00:00 +0100"/>
		</query>
		<query>
			<formula>A[] Guest(0).waiting imply
  K.x &lt;= 4</formula>
			<comment/>
		</query>
		<query>
			<formula>sup{Guest(1).waiting}: K.x, cups</formula>
			<comment/>
		</query>
	</queries>
</nta>
