"""Lists of each kind, and texts that meet them, for the tests that compare or hold to laws."""

from hypothesis import strategies as st

USER_WORDS = [
    "# a comment",
    "연차휴가",
    "국민 청원  # a note",
    "대학생",
    "삼겹살",
    "대패삼겹살,NNP",
    "돈까스",
    "아이",
    "즈믈란,NNG,1200,a note",
    "뷁뜌켈란\t브랜드\t-3.5",
    "카카오뱅크, whole",
    "가면,NNG,통째",
    "세종시 세종 시",
    "세종시/NNP",
    "헬로키티짱 헬로키티",
    "문자메세지함,,문자+메세지+함",
    "종로5가역 종로 5가역",
    "고기무한리필;NNP;고기 무한리필;10;a note",
    "GPT-4o",
    "코로나19",
    "1.5리터",
    "C#",
    "사랑, 그 후",
    "大韓商社 大韓 商社",
    "\u1112\u1161\u11ab\u1100\u1173\u11af날개",
]
STOP_WORDS = ["전자", "알려줘", "The, 메세지", "있\tVA\t0.1", "반지의 제왕", "學校", "가다，기타"]
SYNONYMS = [
    "노트북, 랩탑; laptop computer  # a note",
    "스마트폰, 세종시 -> 휴대 전화",
    "퍼플 = 보라",
    "블랙，검정",
    "박스, 상자, ea",
    "연차휴가, 월차",
    "구매하다, 물건을 사다",
]
LISTS = {"user_words": USER_WORDS, "stop_words": STOP_WORDS, "synonyms": SYNONYMS}

_WORDS = (
    "연차 휴가 연차휴가 국민 청원 대학생활 대패삼겹살 수제돈까스 돈가스 아이 돌봄 즈믈란 뷁뜌켈란"
    " 카카오뱅크 가면 세종시 헬로키티짱 문자메세지함 종로5가역 고기무한리필 GPT-4o gpt4o 코로나19"
    " 1.5리터 C# 사랑, 그 후 大韓商社 한글날개 전자 전자레인지 LG전자 알려줘 the 메시지 반지의 제왕"
    " 학교 갔다 기타소득 노트북 랩탑 laptop computer 스마트폰 보라 봤다 검정색 10박스 3 상자 물건을"
    " 샀다 박물관에 있나요"
)
TEXTS = st.lists(
    st.tuples(
        st.sampled_from(_WORDS.split()),
        st.sampled_from(["", "", "", "를", "에서", "들"]),
        st.sampled_from([" ", " ", " ", "", "-", ", ", "\n "]),
    ).map("".join),
    max_size=6,
).map("".join)
