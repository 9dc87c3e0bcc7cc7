from pirca.screening.cenepred.assessment import assess, summarise_cenepred
from pirca.screening.cenepred.method import cenepred_method
from pirca.screening.kinds import Kind

KIND = Kind(cenepred_method, assess, summarise_cenepred)
