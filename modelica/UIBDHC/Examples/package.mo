within UIBDHC;
package Examples "The plant without an outside controller"
  extends LocalEnergy.Icons.ExamplesPackage;
end Examples;
