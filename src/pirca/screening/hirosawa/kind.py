from pirca.screening.hirosawa.assessment import assess
from pirca.screening.hirosawa.method import hirosawa_method
from pirca.screening.hirosawa.standing import summarise_hirosawa
from pirca.screening.kinds import Kind

KIND = Kind(hirosawa_method, assess, summarise_hirosawa)
