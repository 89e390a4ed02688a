<rdf:RDF xmlns:cim="http://iec.ch/TC57/CIM100#">
<cim:BaseVoltage rdf:ID="V"><cim:BaseVoltage.nominalVoltage>400</cim:BaseVoltage.nominalVoltage></cim:BaseVoltage>
<cim:Substation rdf:ID="S"></cim:Substation>
<cim:Location rdf:ID="Lo"><cim:Location.PowerSystemResources rdf:resource="#S"/></cim:Location>
<cim:PositionPoint rdf:ID="PP"><cim:PositionPoint.Location rdf:resource="#Lo"/><cim:PositionPoint.xPosition>4</cim:PositionPoint.xPosition><cim:PositionPoint.yPosition>50</cim:PositionPoint.yPosition></cim:PositionPoint>
<cim:VoltageLevel rdf:ID="VL"><cim:VoltageLevel.BaseVoltage rdf:resource="#V"/><cim:VoltageLevel.Substation rdf:resource="#S"/><cim:VoltageLevel.highVoltageLimit>420</cim:VoltageLevel.highVoltageLimit></cim:VoltageLevel>
<cim:TopologicalNode rdf:ID="N"><cim:TopologicalNode.BaseVoltage rdf:resource="#V"/></cim:TopologicalNode>
<cim:SvVoltage rdf:ID="SV"><cim:SvVoltage.TopologicalNode rdf:resource="#N"/><cim:SvVoltage.v>401</cim:SvVoltage.v><cim:SvVoltage.angle>1</cim:SvVoltage.angle></cim:SvVoltage>
<cim:ConnectivityNode rdf:ID="A"><cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#VL"/><cim:ConnectivityNode.TopologicalNode rdf:resource="#N"/></cim:ConnectivityNode>
<cim:ConnectivityNode rdf:ID="B"><cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#VL"/></cim:ConnectivityNode>
<cim:ConnectivityNode rdf:ID="C"><cim:ConnectivityNode.ConnectivityNodeContainer rdf:resource="#VL"/><cim:ConnectivityNode.boundaryPoint>true</cim:ConnectivityNode.boundaryPoint></cim:ConnectivityNode>
<cim:GeneratingUnit rdf:ID="U"><cim:GeneratingUnit.maxOperatingP>200</cim:GeneratingUnit.maxOperatingP></cim:GeneratingUnit>
<cim:SynchronousMachine rdf:ID="G"><cim:SynchronousMachine.p>-10</cim:SynchronousMachine.p><cim:SynchronousMachine.GeneratingUnit rdf:resource="#U"/><cim:SynchronousMachine.RegulatingControl rdf:resource="#RC"/><cim:SynchronousMachine.InitialReactiveCapabilityCurve rdf:resource="#K"/></cim:SynchronousMachine>
<cim:Terminal rdf:ID="G1"><cim:Terminal.ConductingEquipment rdf:resource="#G"/><cim:Terminal.ConnectivityNode rdf:resource="#A"/></cim:Terminal>
<cim:ReactiveCapabilityCurve rdf:ID="K"></cim:ReactiveCapabilityCurve>
<cim:CurveData rdf:ID="K1"><cim:CurveData.Curve rdf:resource="#K"/><cim:CurveData.xvalue>0</cim:CurveData.xvalue><cim:CurveData.y1value>-5</cim:CurveData.y1value><cim:CurveData.y2value>5</cim:CurveData.y2value></cim:CurveData>
<cim:RegulatingControl rdf:ID="RC"><cim:RegulatingControl.mode>voltage</cim:RegulatingControl.mode><cim:RegulatingControl.Terminal rdf:resource="#G1"/><cim:RegulatingControl.targetValue>404</cim:RegulatingControl.targetValue></cim:RegulatingControl>
<cim:Breaker rdf:ID="W"><cim:Breaker.open>false</cim:Breaker.open><cim:Breaker.retained>true</cim:Breaker.retained></cim:Breaker>
<cim:Terminal rdf:ID="W1"><cim:Terminal.ConductingEquipment rdf:resource="#W"/><cim:Terminal.ConnectivityNode rdf:resource="#A"/></cim:Terminal>
<cim:Terminal rdf:ID="W2"><cim:Terminal.ConductingEquipment rdf:resource="#W"/><cim:Terminal.ConnectivityNode rdf:resource="#B"/></cim:Terminal>
<cim:ACLineSegment rdf:ID="L"><cim:ACLineSegment.r>1</cim:ACLineSegment.r><cim:ACLineSegment.x>10</cim:ACLineSegment.x><cim:ACLineSegment.bch>0.001</cim:ACLineSegment.bch></cim:ACLineSegment>
<cim:Terminal rdf:ID="L1"><cim:Terminal.ConductingEquipment rdf:resource="#L"/><cim:Terminal.ConnectivityNode rdf:resource="#B"/></cim:Terminal>
<cim:Terminal rdf:ID="L2"><cim:Terminal.ConductingEquipment rdf:resource="#L"/><cim:Terminal.ConnectivityNode rdf:resource="#C"/></cim:Terminal>
<cim:EquivalentInjection rdf:ID="E"><cim:EquivalentInjection.p>5</cim:EquivalentInjection.p><cim:EquivalentInjection.q>1</cim:EquivalentInjection.q></cim:EquivalentInjection>
<cim:Terminal rdf:ID="E1"><cim:Terminal.ConductingEquipment rdf:resource="#E"/><cim:Terminal.ConnectivityNode rdf:resource="#C"/></cim:Terminal>
<cim:LinearShuntCompensator rdf:ID="H"><cim:LinearShuntCompensator.bPerSection>0.001</cim:LinearShuntCompensator.bPerSection><cim:LinearShuntCompensator.sections>1</cim:LinearShuntCompensator.sections><cim:LinearShuntCompensator.maximumSections>2</cim:LinearShuntCompensator.maximumSections></cim:LinearShuntCompensator>
<cim:Terminal rdf:ID="H1"><cim:Terminal.ConductingEquipment rdf:resource="#H"/><cim:Terminal.ConnectivityNode rdf:resource="#B"/></cim:Terminal>
<cim:PowerTransformer rdf:ID="T"></cim:PowerTransformer>
<cim:Terminal rdf:ID="T1"><cim:Terminal.ConductingEquipment rdf:resource="#T"/><cim:Terminal.ConnectivityNode rdf:resource="#A"/></cim:Terminal>
<cim:Terminal rdf:ID="T2"><cim:Terminal.ConductingEquipment rdf:resource="#T"/><cim:Terminal.ConnectivityNode rdf:resource="#B"/></cim:Terminal>
<cim:Terminal rdf:ID="T3"><cim:Terminal.ConductingEquipment rdf:resource="#T"/><cim:Terminal.ConnectivityNode rdf:resource="#C"/></cim:Terminal>
<cim:PowerTransformerEnd rdf:ID="e1"><cim:PowerTransformerEnd.PowerTransformer rdf:resource="#T"/><cim:PowerTransformerEnd.Terminal rdf:resource="#T1"/><cim:PowerTransformerEnd.ratedU>400</cim:PowerTransformerEnd.ratedU><cim:PowerTransformerEnd.x>9</cim:PowerTransformerEnd.x></cim:PowerTransformerEnd>
<cim:PowerTransformerEnd rdf:ID="e2"><cim:PowerTransformerEnd.PowerTransformer rdf:resource="#T"/><cim:PowerTransformerEnd.Terminal rdf:resource="#T2"/><cim:PowerTransformerEnd.ratedU>410</cim:PowerTransformerEnd.ratedU><cim:PowerTransformerEnd.x>8</cim:PowerTransformerEnd.x></cim:PowerTransformerEnd>
<cim:PowerTransformerEnd rdf:ID="e3"><cim:PowerTransformerEnd.PowerTransformer rdf:resource="#T"/><cim:PowerTransformerEnd.Terminal rdf:resource="#T3"/><cim:PowerTransformerEnd.ratedU>390</cim:PowerTransformerEnd.ratedU><cim:PowerTransformerEnd.x>7</cim:PowerTransformerEnd.x></cim:PowerTransformerEnd>
<cim:RatioTapChanger rdf:ID="R"><cim:RatioTapChanger.TransformerEnd rdf:resource="#e1"/><cim:RatioTapChanger.lowStep>1</cim:RatioTapChanger.lowStep><cim:RatioTapChanger.highStep>3</cim:RatioTapChanger.highStep><cim:RatioTapChanger.step>2</cim:RatioTapChanger.step><cim:RatioTapChanger.stepVoltageIncrement>1</cim:RatioTapChanger.stepVoltageIncrement><cim:RatioTapChanger.TapChangerControl rdf:resource="#RC"/></cim:RatioTapChanger>
<cim:PhaseTapChangerAsymmetrical rdf:ID="P"><cim:PhaseTapChangerAsymmetrical.TransformerEnd rdf:resource="#e2"/><cim:PhaseTapChangerAsymmetrical.lowStep>1</cim:PhaseTapChangerAsymmetrical.lowStep><cim:PhaseTapChangerAsymmetrical.highStep>3</cim:PhaseTapChangerAsymmetrical.highStep><cim:PhaseTapChangerAsymmetrical.step>2</cim:PhaseTapChangerAsymmetrical.step><cim:PhaseTapChangerAsymmetrical.voltageStepIncrement>1</cim:PhaseTapChangerAsymmetrical.voltageStepIncrement><cim:PhaseTapChangerAsymmetrical.xMax>12</cim:PhaseTapChangerAsymmetrical.xMax></cim:PhaseTapChangerAsymmetrical>
<cim:OperationalLimitSet rdf:ID="O"><cim:OperationalLimitSet.Terminal rdf:resource="#L1"/></cim:OperationalLimitSet>
<cim:CurrentLimit rdf:ID="I"><cim:CurrentLimit.OperationalLimitSet rdf:resource="#O"/><cim:CurrentLimit.value>900</cim:CurrentLimit.value></cim:CurrentLimit>
<cim:VsConverter rdf:ID="X"><cim:VsConverter.targetPpcc>5</cim:VsConverter.targetPpcc></cim:VsConverter>
<cim:Terminal rdf:ID="X1"><cim:Terminal.ConductingEquipment rdf:resource="#X"/><cim:Terminal.ConnectivityNode rdf:resource="#A"/></cim:Terminal>
<cim:CsConverter rdf:ID="Y"><cim:CsConverter.p>-4</cim:CsConverter.p></cim:CsConverter>
<cim:Terminal rdf:ID="Y1"><cim:Terminal.ConductingEquipment rdf:resource="#Y"/><cim:Terminal.ConnectivityNode rdf:resource="#C"/></cim:Terminal>
<cim:DCNode rdf:ID="D"></cim:DCNode>
<cim:DCTerminal rdf:ID="d1"><cim:DCTerminal.DCConductingEquipment rdf:resource="#X"/><cim:DCTerminal.DCNode rdf:resource="#D"/></cim:DCTerminal>
<cim:DCTerminal rdf:ID="d2"><cim:DCTerminal.DCConductingEquipment rdf:resource="#Y"/><cim:DCTerminal.DCNode rdf:resource="#D"/></cim:DCTerminal>
</rdf:RDF>
