within LocalEnergy.Storage;
package Examples "The stores at work"
  extends Icons.ExamplesPackage;
end Examples;
