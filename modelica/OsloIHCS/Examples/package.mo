within OsloIHCS;
package Examples "The plant's own components at work"
  extends LocalEnergy.Icons.ExamplesPackage;
end Examples;
