<?xml version="1.0" encoding="UTF-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
  <sourceModel name="Made up">
    <sourceGroup tectonicRegion="Active Shallow Crust">
      <simpleFaultSource id="fault" name="The valley's fault">
        <simpleFaultGeometry>
          <gml:LineString><gml:posList>0.2 -0.25 0.25 0.25</gml:posList></gml:LineString>
          <dip>90</dip><upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>14</lowerSeismoDepth>
        </simpleFaultGeometry>
        <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
        <truncGutenbergRichterMFD aValue="3.2" bValue="1.0" minMag="5.0" maxMag="7.0"/>
        <rake>0</rake>
      </simpleFaultSource>
      <areaSource id="background" name="The valley, off the fault">
        <areaGeometry>
          <gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>-0.4 -0.4 0.4 -0.4 0.4 0.4 -0.4 0.4</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon>
          <upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>18</lowerSeismoDepth>
        </areaGeometry>
        <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
        <truncGutenbergRichterMFD aValue="3.45" bValue="1.0" minMag="5.0" maxMag="6.6"/>
        <nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
        <hypoDepthDist><hypoDepth probability="1" depth="9"/></hypoDepthDist>
      </areaSource>
    </sourceGroup>
    <sourceGroup tectonicRegion="Stable Continental Crust">
      <areaSource id="shield" name="The shield">
        <areaGeometry>
          <gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>0.7 -0.4 1.3 -0.4 1.3 0.4 0.7 0.4</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon>
          <upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>18</lowerSeismoDepth>
        </areaGeometry>
        <magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
        <truncGutenbergRichterMFD aValue="2.9" bValue="1.0" minMag="5.0" maxMag="6.6"/>
        <nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
        <hypoDepthDist><hypoDepth probability="1" depth="9"/></hypoDepthDist>
      </areaSource>
    </sourceGroup>
  </sourceModel>
</nrml>
