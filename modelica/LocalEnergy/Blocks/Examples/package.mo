within LocalEnergy.Blocks;
package Examples "The blocks at work"
  extends Icons.ExamplesPackage;
end Examples;
