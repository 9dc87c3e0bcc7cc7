from pirca.screening.index.method import index_method
from pirca.screening.index.scoring import score
from pirca.screening.index.summary import summarise_index
from pirca.screening.kinds import Kind

KIND = Kind(index_method, score, summarise_index)
