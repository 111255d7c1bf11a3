within ;
package OsloIHCS "The integrated heating and cooling system of a building complex in Oslo"
  annotation (Documentation(info="<html>
<p>After Rohde, Andresen and Nord, Applied Thermal Engineering, 2018, doi:10.1016/j.applthermaleng.2018.09.044.
Numbers are that paper's unless they are marked as assumed. Start at <code>OsloIHCS.Plant</code>.</p>
</html>"));
end OsloIHCS;
