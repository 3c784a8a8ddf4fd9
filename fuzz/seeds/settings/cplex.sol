<?xml version="1.0"?>
<CPLEXSolution>
<header writeLevel="3"/>
<variable name="width" index="0" value="1"/>
</CPLEXSolution>
