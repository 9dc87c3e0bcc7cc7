from pirca.screening.ais410.assessment import assess, summarise_ais
from pirca.screening.ais410.method import ais_method
from pirca.screening.kinds import Kind

KIND = Kind(ais_method, assess, summarise_ais)
