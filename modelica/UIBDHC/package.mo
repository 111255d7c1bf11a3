within ;
package UIBDHC "The cooling plant of the University of the Balearic Islands' campus, after Moll et al. (EuroSun 2024)"
end UIBDHC;
